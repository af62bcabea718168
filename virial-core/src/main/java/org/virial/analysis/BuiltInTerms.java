package org.virial.analysis;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.virial.check.Energies;
import org.virial.diagnostic.VirialException;
import org.virial.estimator.Filament;
import org.virial.estimator.FilamentShape;
import org.virial.estimator.MagneticSupport;
import org.virial.estimator.MeasuredCloud;
import org.virial.estimator.SheetGravity;
import org.virial.estimator.SheetTide;
import org.virial.estimator.StellarGravity;
import org.virial.estimator.SurfacePressure;
import org.virial.estimator.SurfaceTerm;
import org.virial.line.moments.OpticalDepth;
import org.virial.map.Map2D;
import org.virial.map.MapKind;
import org.virial.map.Star;
import org.virial.support.Lazy;

/** The other terms of the virial theorem, which every analysis has. */
record BuiltInTerms(
        SurfacePressure pressure,
        SheetTide tide,
        MagneticSupport field,
        StellarGravity stars,
        FilamentShape filaments) {
    static final String ENERGY = "Msun km2/s2";
    static final String PRESSURE = "K/cm3";

    static BuiltInTerms with(SheetGravity gravity) {
        return new BuiltInTerms(
                SurfacePressure.withDefaults(),
                SheetTide.withDefaults().withGravity(gravity),
                MagneticSupport.withDefaults().withGravity(gravity),
                StellarGravity.withDefaults().withGravity(gravity),
                FilamentShape.withDefaults().withGravity(gravity));
    }

    /**
     * The estimators for one cloud. Those of the surface share one solve.
     *
     * @param whyNoEnvelope present if the cloud's envelope was not measured
     * @param found is told of the surface term, once it is estimated
     */
    List<TermEstimator> of(MeasuredCloud measured, Optional<String> whyNoEnvelope, Consumer<SurfaceTerm> found) {
        Runnable requireEnvelope = () -> whyNoEnvelope.ifPresent(why -> {
            throw new VirialException(why);
        });
        Lazy<SurfaceTerm> surface = new Lazy<>(() -> {
            if (!measured.maps().has(MapKind.PRESSURE)) {
                requireEnvelope.run();
            }
            SurfaceTerm term = pressure.estimate(measured);
            found.accept(term);
            return term;
        });
        List<TermEstimator> all = new ArrayList<>(List.of(
                new TermEstimator(Term.SURFACE, ENERGY, cloud -> surface.get().energy()),
                new TermEstimator(
                        Term.SURFACE_PRESSURE, PRESSURE, cloud -> surface.get().pressure()),
                new TermEstimator(Term.EDGE_DENSITY_RATIO, "", cloud -> {
                    requireEnvelope.run();
                    return surface.ifKnown()
                            .map(SurfaceTerm::edgeDensityRatio)
                            .orElse(OptionalDouble.empty())
                            .orElseGet(() -> pressure.edgeDensityRatio(cloud));
                }),
                new TermEstimator(Term.TIDAL, ENERGY, cloud -> {
                    requireEnvelope.run();
                    return tide.energy(cloud);
                }),
                new TermEstimator(Term.CRITICAL_FIELD, "uG", field::criticalField)));
        if (measured.maps().has(MapKind.MAGNETIC_FIELD)) {
            all.add(new TermEstimator(Term.MASS_TO_FLUX, "", field::massToFlux));
            all.add(new TermEstimator(Term.MAGNETIC, ENERGY, field::energy));
        }
        return all;
    }

    /** Those of a cloud's stars, as far as the field's list allows. */
    static Stream<TermEstimator> of(StellarGravity.Stars stars, Optional<List<Star>> listed, Energies energies) {
        return Stream.of(
                        new TermEstimator(Term.STARS, "", cloud -> stars.count()),
                        new TermEstimator(Term.STELLAR_MASS, "Msun", cloud -> stars.mass()),
                        new TermEstimator(Term.STELLAR, ENERGY, cloud -> stars.energy()),
                        new TermEstimator(
                                Term.ALPHA_WITH_STARS,
                                "",
                                cloud -> -2 * energies.kinetic().total() / (energies.gravitational() + stars.energy())))
                .limit(listed.map(
                                all -> all.stream().anyMatch(star -> star.mass().isPresent()) ? 4 : 1)
                        .orElse(0));
    }

    /** Those of an elongated cloud. {@code found} is told of its filament, if it has a single spine. */
    Stream<TermEstimator> ofFilament(MeasuredCloud measured, Consumer<Filament> found) {
        try {
            return filaments.estimate(measured).stream().flatMap(filament -> {
                found.accept(filament);
                return Stream.of(
                        new TermEstimator(Term.LENGTH, "pc", cloud -> filament.length()),
                        new TermEstimator(
                                Term.WIDTH,
                                "pc",
                                cloud -> filament.width()
                                        .orElseThrow(() -> new VirialException(
                                                "The beam or the pixels do not resolve the filament."))),
                        new TermEstimator(Term.LINE_MASS, "Msun/pc", cloud -> filament.lineMass()),
                        new TermEstimator(Term.VIRIAL_LINE_MASS, "Msun/pc", cloud -> filament.virialLineMass()),
                        new TermEstimator(Term.LINE_MASS_RATIO, "", cloud -> filament.ratio()));
            });
        } catch (VirialException noSpine) {
            return Stream.of(new TermEstimator(Term.LINE_MASS, "Msun/pc", cloud -> {
                throw noSpine;
            }));
        }
    }

    /** Those of a line that was corrected for its optical depth. */
    static Stream<TermEstimator> of(OpticalDepth depth) {
        return Stream.of(
                new TermEstimator(Term.EXCITATION_TEMPERATURE, "K", cloud -> meanOf(depth.temperature(), cloud)),
                new TermEstimator(Term.OPTICAL_DEPTH, "", cloud -> meanOf(depth.atPeak(), cloud)));
    }

    private static double meanOf(Map2D map, MeasuredCloud cloud) {
        double[] sum = {0};
        cloud.boundary().forEach((x, y) -> sum[0] += cloud.column().get(x, y) * map.get(x, y));
        return sum[0] * cloud.column().grid().pixelArea() / cloud.mass();
    }
}
