package org.virial.cli.measure;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.virial.analysis.VirialAnalysis;
import org.virial.decompose.Decomposer;
import org.virial.report.Report;

class WarmUpTest {
    @ParameterizedTest
    @ValueSource(strings = {"abel", "nonlocal", "edge", "minimum", "clip"})
    void measuresEnoughClumpsForJavaToCompileTheMethod(String method) throws Exception {
        CompletableFuture<Report> printed = new CompletableFuture<>();
        WarmUp warmUp = new WarmUp(VirialAnalysis.builder().decomposer(Decomposer.named(method)), printed::complete);
        Report report = printed.get(1, TimeUnit.MINUTES);
        warmUp.close();

        assertThat(report.table().columns())
                .filteredOn(column -> column.name().equals("method"))
                .flatExtracting(column -> column.values())
                .filteredOn(method::equals)
                .hasSizeGreaterThanOrEqualTo(32);
    }

    @Test
    void leavesNoThreadBehind() {
        new WarmUp(VirialAnalysis.builder(), report -> {}).close();

        assertThat(Thread.getAllStackTraces().keySet())
                .extracting(Thread::getName)
                .doesNotContain("virial-warm-up");
    }
}
