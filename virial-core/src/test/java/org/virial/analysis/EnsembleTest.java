package org.virial.analysis;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.virial.Models;
import org.virial.decompose.Decomposer;
import org.virial.map.Boundary;
import org.virial.map.Grid;
import org.virial.map.Observation;
import org.virial.map.PixelBox;
import org.virial.support.Text;

class EnsembleTest {
    private final Grid grid = Models.square(60);
    private final VirialAnalysis clip = Models.analysis(Decomposer.clip());
    private final Observation field = Models.quiet(Models.random(grid, 1)).build();

    private Boundary box(String name, int x, int y, int side) {
        return Boundary.where(grid, new PixelBox(x, y, side, side), (u, v) -> true)
                .named(name);
    }

    private static double ratio(List<VirialResult> results) {
        return -2
                * results.stream()
                        .mapToDouble(result -> result.kinetic().total())
                        .sum()
                / results.stream()
                        .mapToDouble(VirialResult::gravitationalEnergy)
                        .sum();
    }

    @Test
    void aSharedPixelDropsNoCloudButANestedOneDoes() {
        Catalogue catalogue =
                clip.analyzeAll(field, List.of(box("small", 2, 2, 6), box("large", 7, 7, 30), box("branch", 1, 1, 9)));
        Ensemble ensemble = catalogue.ensemble().orElseThrow();
        assertThat(ensemble.alpha2D()).isEqualTo(ratio(catalogue.results().subList(0, 2)));
        assertThat(ensemble.caveats().get(1).toString()).contains("OVERLAPPING_CLOUDS", "1 of their 936");
        assertThat(catalogue.toString()).contains("1 hold others");
    }

    @Test
    void cloudsOfDifferentFieldsNeverOverlap() {
        Boundary same = box("core", 5, 5, 10);
        Observation other = Models.quiet(Models.random(grid, 1)).build();
        Function<Observation, Catalogue> joined = second -> new Catalogue(Stream.of(field, second)
                .map(own -> clip.analyzeAll(own, List.of(same)).rows().get(0))
                .toList());
        Ensemble twins = joined.apply(other).ensemble().orElseThrow();
        assertThat(twins.members()).hasSize(2);
        assertThat(twins.caveats()).isEmpty();
        assertThat(joined.apply(field.cutOut(same, same.box().grow(1, 1)))
                        .ensemble()
                        .orElseThrow()
                        .members())
                .hasSize(1);
    }

    @Test
    void aDominantMemberIsNamedWithTheRatioOfTheRest() {
        List<VirialResult> results = clip.analyzeAll(
                        field, List.of(box("a", 1, 1, 6), box("giant", 20, 20, 30), box("b", 10, 1, 7)))
                .results();
        Ensemble ensemble = new Ensemble(results);
        assertThat(ensemble.dominantMember()).contains(results.get(1));
        assertThat(ensemble.toString())
                .contains(
                        "DOMINANT_MEMBER",
                        "'giant'",
                        "Without it, alpha_tot = " + Text.number(ratio(List.of(results.get(0), results.get(2)))));
        assertThat(new Ensemble(results.subList(0, 1)).caveats()).isEmpty();
    }
}
