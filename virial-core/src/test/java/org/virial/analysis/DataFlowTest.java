package org.virial.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.virial.Models;
import org.virial.decompose.Decomposer;
import org.virial.diagnostic.VirialException;
import org.virial.map.Beam;
import org.virial.map.Boundary;
import org.virial.map.Grid;
import org.virial.map.Map2D;
import org.virial.map.Observation;
import org.virial.map.ObservedMaps;
import org.virial.map.PixelBox;
import org.virial.map.Shape;
import org.virial.support.Heap;

class DataFlowTest {
    private static final Grid GRID = Models.square(120);
    private static final Boundary CLOUD = Boundary.of(GRID, Shape.circle(60, 60, 8));
    private static final ObservedMaps MAPS = Models.quiet(Models.column(
                    GRID, (x, y) -> 400 / (1 + (Math.pow(x - 60, 2) + Math.pow(y - 60, 2)) / 40)))
            .build();

    /** The maps, with something done at each cut-out. */
    private record Watched(Consumer<PixelBox> onCutOut) implements Observation {
        @Override
        public Grid grid() {
            return GRID;
        }

        @Override
        public Map2D column(PixelBox box) {
            return MAPS.column(box);
        }

        @Override
        public Optional<Beam> beam() {
            return Optional.empty();
        }

        @Override
        public ObservedMaps cutOut(Boundary boundary, PixelBox window) {
            onCutOut.accept(window);
            return MAPS.cutOut(boundary, window);
        }
    }

    private static void assertTooLarge(ThrowingCallable work) {
        assertThatExceptionOfType(VirialException.class)
                .isThrownBy(work)
                .extracting(VirialException::kind)
                .isEqualTo(VirialException.Kind.TOO_LARGE);
    }

    @ParameterizedTest
    @ValueSource(strings = {"abel", "nonlocal", "clip", "edge", "minimum"})
    void aCloudIsCutOutOnce(String method) {
        List<PixelBox> windows = new ArrayList<>();
        Models.analysis(Decomposer.named(method)).analyze(new Watched(windows::add), CLOUD);
        assertThat(windows).hasSize(1);
    }

    @ParameterizedTest
    @ValueSource(strings = {"clip", "edge", "minimum"})
    void surroundingsThatDoNotFitInMemoryAreRefusedAndNotLeftOut(String method) {
        Observation tight = new Watched(window -> Heap.require(() -> "The maps", window.width() > 30 ? 1e18 : 0));
        assertTooLarge(() -> Models.analysis(Decomposer.named(method)).analyzeAll(tight, List.of(CLOUD)));
    }

    @Test
    void aTermThatDoesNotFitInMemoryIsNotLeftEmpty() {
        assertTooLarge(() -> VirialAnalysis.builder()
                .term("large", "", cloud -> Heap.length(() -> "The term", 1L << 40, 8))
                .build()
                .analyze(MAPS, CLOUD));
    }
}
