package org.virial.cli.measure;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.virial.cli.option.About;
import org.virial.cli.option.Argument;
import org.virial.cli.option.Topic;
import org.virial.fits.FitsField;
import org.virial.fits.Study;
import org.virial.segment.Contour;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        header = {
            "Measures one peak inside a series of contours, to show how the result depends on the boundary.",
            "For example:",
            "",
            "  virial profile --column N.fits --velocity V.fits --dispersion S.fits --temperature 12K \\",
            "      --tracer NH3 --distance 140pc --at 16:26:27,-24:23:57 --out results",
            ""
        },
        description = {})
public final class ProfileCommand extends MeasuringCommand {
    @About(Topic.CLOUDS)
    @Option(
            names = "--at",
            paramLabel = "X,Y",
            description = "The FITS pixel or sky position that the contours surround (default: the peak).")
    @Nullable
    Argument at;

    @About(Topic.CLOUDS)
    @Option(
            names = "--levels",
            split = ",",
            arity = "1..*",
            paramLabel = "LEVEL",
            description = "The contour levels (default: ten, from 80%% to 15%% of the peak).")
    List<Argument> levels = new ArrayList<>();

    @Override
    Study.Kind kind() {
        return Study.Kind.PROFILE;
    }

    @Override
    void chooseClouds(Study.Builder study, FitsField field) {
        List<Contour> contours =
                levels.stream().map(text -> text.quantity().contour()).toList();
        if (at == null && contours.isEmpty()) {
            study.profile();
        } else if (at == null) {
            study.profile(contours);
        } else if (contours.isEmpty()) {
            study.profile(at.pixelOf(field));
        } else {
            study.profile(at.pixelOf(field), contours);
        }
    }
}
