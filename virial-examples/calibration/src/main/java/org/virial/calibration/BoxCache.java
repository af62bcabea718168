package org.virial.calibration;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.virial.diagnostic.VirialException;

/**
 * Keeps the outputs of turbulent boxes in a folder, so that a model can be fitted again without a new simulation.
 * An output of 128³ cells takes 34 MB: the density and the three momenta, in single precision.
 */
final class BoxCache {
    /** Raise this when a change to the solver or the driving makes the stored outputs out of date. */
    private static final int SOLVER_VERSION = 1;

    private static final int FIELDS = 4;

    private final Path folder;

    BoxCache(Path folder) {
        this.folder = folder;
    }

    /** One output of a box. The box is simulated first if that output is missing or incomplete. */
    GasState output(TurbulentBox box, int output) {
        try {
            Path file = fileOf(box, output);
            if (!Files.isRegularFile(file) || Files.size(file) != bytesOf(box)) {
                simulate(box);
            }
            return read(box, file);
        } catch (IOException e) {
            throw new VirialException(
                    "The simulated boxes cannot be kept in " + folder + " (" + e
                            + "). Name a folder that can be written.",
                    e);
        }
    }

    private void simulate(TurbulentBox box) throws IOException {
        Files.createDirectories(folder);
        List<byte[]> outputs = new ArrayList<>();
        box.run(gas -> outputs.add(encode(box, gas)));
        for (int i = 0; i < outputs.size(); i++) {
            Files.write(fileOf(box, i), outputs.get(i));
        }
    }

    private Path fileOf(TurbulentBox box, int output) {
        return folder.resolve("v" + SOLVER_VERSION + "-cells" + box.cells() + "-mach" + box.mach() + "-seed"
                + box.seed() + "-output" + output + ".bin");
    }

    private static int bytesOf(TurbulentBox box) {
        return FIELDS * Float.BYTES * box.cells() * box.cells() * box.cells();
    }

    private static List<double[]> fieldsOf(GasState gas) {
        return List.of(gas.density, gas.momentum[0], gas.momentum[1], gas.momentum[2]);
    }

    private static byte[] encode(TurbulentBox box, GasState gas) {
        ByteBuffer bytes = ByteBuffer.allocate(bytesOf(box));
        fieldsOf(gas).forEach(field -> Arrays.stream(field).forEach(value -> bytes.putFloat((float) value)));
        return bytes.array();
    }

    private static GasState read(TurbulentBox box, Path file) throws IOException {
        ByteBuffer bytes = ByteBuffer.wrap(Files.readAllBytes(file));
        GasState gas = new GasState(box.cells(), box.cells(), box.cells());
        fieldsOf(gas).forEach(field -> Arrays.setAll(field, cell -> bytes.getFloat()));
        // The sound speed is 1 everywhere.
        System.arraycopy(gas.density, 0, gas.pressure, 0, gas.density.length);
        return gas;
    }
}
