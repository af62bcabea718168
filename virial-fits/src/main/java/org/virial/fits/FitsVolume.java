package org.virial.fits;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.DoubleUnaryOperator;
import org.virial.diagnostic.VirialException;
import org.virial.fits.image.Cards;
import org.virial.fits.image.FitsImage;
import org.virial.support.Require;
import org.virial.support.Text;
import org.virial.unit.Gas;
import org.virial.unit.Length;
import org.virial.unit.Unit;
import org.virial.volume.VolumeCloud;
import org.virial.volume.VolumeGrid;

/**
 * Reads a simulation's snapshot from FITS cubes whose axes are x, y and z. Paths may name an extension, as for a field.
 *
 * <p>Units come from BUNIT, and the cell's size from CDELT and CUNIT. Cubes in code units have neither: state them, as M☉
 * pc⁻³, km/s and pc, and set G in the estimators.
 */
public final class FitsVolume {
    private final List<FitsSource> files;
    private final Optional<Unit> densityUnit;
    private final Optional<Unit> velocityUnit;
    private final Optional<Length> cellSize;

    private FitsVolume(
            List<FitsSource> files,
            Optional<Unit> densityUnit,
            Optional<Unit> velocityUnit,
            Optional<Length> cellSize) {
        this.files = files;
        this.densityUnit = densityUnit;
        this.velocityUnit = velocityUnit;
        this.cellSize = cellSize;
    }

    /** The cubes of the density and of the velocity along each axis. */
    public static FitsVolume of(Path density, Path velocityX, Path velocityY, Path velocityZ) {
        return of(FitsSource.of(density), FitsSource.of(velocityX), FitsSource.of(velocityY), FitsSource.of(velocityZ));
    }

    /** The cubes of the density and of the three velocities, from any sources. */
    public static FitsVolume of(FitsSource density, FitsSource velocityX, FitsSource velocityY, FitsSource velocityZ) {
        return new FitsVolume(
                List.of(density, velocityX, velocityY, velocityZ),
                Optional.empty(),
                Optional.empty(),
                Optional.empty());
    }

    /** Sets the density's unit, in place of its BUNIT. */
    public FitsVolume withDensityUnit(Unit unit) {
        return new FitsVolume(files, Optional.of(unit), velocityUnit, cellSize);
    }

    /** Sets the velocities' unit, in place of their BUNIT. */
    public FitsVolume withVelocityUnit(Unit unit) {
        return new FitsVolume(files, densityUnit, Optional.of(unit), cellSize);
    }

    /** Sets the cell's size, in place of the density's CDELT. */
    public FitsVolume withCellSize(Length size) {
        return new FitsVolume(files, densityUnit, velocityUnit, Optional.of(size));
    }

    /** Reads the cubes into a builder, which still needs the sound speed and the threshold. */
    public VolumeCloud.Builder read() {
        FitsImage density = FitsImage.open("density cube", files.get(0));
        int[] axes = density.axes();
        VolumeGrid grid = density.naming(() -> {
            if (axes.length < 3 || Arrays.stream(axes, 3, axes.length).anyMatch(length -> length > 1)) {
                throw new VirialException("Its axes are " + Arrays.toString(axes) + ". Give a cube with three.");
            }
            return new VolumeGrid(axes[0], axes[1], axes[2], cellSize.orElseGet(() -> cellSizeOf(density.cards())));
        });
        VolumeCloud.Builder builder = VolumeCloud.builder(grid);
        builder.density(values(density, grid, densityUnit, Unit.MSUN_PER_PC3), Unit.MSUN_PER_PC3);
        List<double[]> velocity = files.subList(1, 4).stream()
                .map(file -> values(FitsImage.open("velocity cube", file), grid, velocityUnit, Unit.KM_PER_S))
                .toList();
        return builder.velocity(velocity.get(0), velocity.get(1), velocity.get(2), Unit.KM_PER_S);
    }

    private static Length cellSizeOf(Cards cards) {
        double[] sizes = new double[3];
        for (int axis = 1; axis <= 3; axis++) {
            OptionalDouble step = cards.positive("CDELT" + axis);
            Optional<String> unit = cards.text("CUNIT" + axis);
            if (step.isEmpty() || unit.isEmpty()) {
                throw new VirialException("It has no CDELT" + axis + " above zero with a CUNIT" + axis
                        + ". State the cell's size with withCellSize.");
            }
            sizes[axis - 1] = Unit.parse(unit.get()).convert(step.getAsDouble(), Unit.Kind.LENGTH.base());
            if (Math.abs(sizes[axis - 1] / sizes[0] - 1) > 1e-6) {
                throw new VirialException("Its cells are " + Text.number(sizes[0]) + " pc along one axis and "
                        + Text.number(sizes[axis - 1]) + " pc along another. Resample it to cubic cells.");
            }
        }
        return Length.parsecs(sizes[0]);
    }

    private static double[] values(FitsImage image, VolumeGrid grid, Optional<Unit> stated, Unit target) {
        return image.naming(() -> {
            int[] axes = image.axes();
            if (axes[0] != grid.nx()
                    || axes[1] != grid.ny()
                    || Arrays.stream(axes).asLongStream().reduce(1, (a, b) -> a * b) != grid.cells()) {
                throw new VirialException("The grids differ: its axes are " + Arrays.toString(axes)
                        + ", and the density has " + grid + ". Give cubes of one snapshot.");
            }
            Unit unit = stated.or(() -> image.cards().text("BUNIT").map(Unit::parse))
                    .orElseThrow(() -> new VirialException(
                            "It has no BUNIT. State the unit with withDensityUnit or withVelocityUnit."));
            DoubleUnaryOperator converter = Gas.withDefaults().converter(unit, target);
            double[] values = new double[grid.cells()];
            image.visit(
                    image.box(),
                    3,
                    0,
                    grid.nz(),
                    (x, y, z, stored) -> values[(z * grid.ny() + y) * grid.nx() + x] =
                            Require.finite("One of its values", converter.applyAsDouble(stored)));
            return values;
        });
    }

    @Override
    public String toString() {
        return "FitsVolume of " + files;
    }
}
