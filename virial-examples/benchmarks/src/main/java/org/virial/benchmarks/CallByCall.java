package org.virial.benchmarks;

import java.net.MalformedURLException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Callable;

/**
 * Times {@link GravityBenchmark#cachedKernel} with two builds of the library, which take turns call by call. A machine's speed
 * drifts too much between two runs of JMH to show a few percent.
 */
public final class CallByCall {
    private static final int WARM_UP = 50;
    private static final int CALLS = 201;

    private CallByCall() {}

    /** Takes the map's side, the benchmarks' jar and the other build's jar. Prints the median seconds of each. */
    public static void main(String[] args) throws Exception {
        int side = Integer.parseInt(args[0]);
        List<Callable<Object>> builds = List.of(load(side, url(args[1])), load(side, url(args[2]), url(args[1])));
        double[][] seconds = new double[builds.size()][CALLS];
        for (int call = -WARM_UP; call < CALLS; call++) {
            for (int build = 0; build < builds.size(); build++) {
                long start = System.nanoTime();
                builds.get(build).call();
                seconds[build][Math.max(0, call)] = (System.nanoTime() - start) / 1e9;
            }
        }
        for (double[] own : seconds) {
            Arrays.sort(own);
            System.out.println(own[CALLS / 2]);
        }
    }

    private static URL url(String jar) throws MalformedURLException {
        return Path.of(jar).toUri().toURL();
    }

    private static Callable<Object> load(int side, URL... jars) throws ReflectiveOperationException {
        Class<?> type = new URLClassLoader(jars, ClassLoader.getPlatformClassLoader())
                .loadClass(GravityBenchmark.class.getName());
        Object benchmark = type.getConstructor().newInstance();
        type.getField("side").setInt(benchmark, side);
        type.getMethod("makeMap").invoke(benchmark);
        return () -> type.getMethod("cachedKernel").invoke(benchmark);
    }
}
