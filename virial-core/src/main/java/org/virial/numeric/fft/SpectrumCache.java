package org.virial.numeric.fft;

import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/** The most recently used kernel spectra, bounded in number and size. The newest is always kept. */
public final class SpectrumCache {
    private static final int MOST_ENTRIES = 256;
    private static final long MOST_BYTES = 128L << 20;

    /** An analysis has several caches, and a small heap is needed for the work itself. */
    private static final int PARTS_OF_HEAP = 16;

    private final long mostBytes;

    private final Map<List<Object>, KernelSpectrum> spectra = new LinkedHashMap<>(16, 0.75f, true);

    public SpectrumCache() {
        this(Runtime.getRuntime().maxMemory());
    }

    SpectrumCache(long heapBytes) {
        mostBytes = Math.min(MOST_BYTES, heapBytes / PARTS_OF_HEAP);
    }

    public KernelSpectrum get(KernelSpectrum.Padding padding, double aspect, Supplier<KernelSpectrum> compute) {
        return get("", padding, aspect, compute);
    }

    /** The same for one of several kernels, which the first argument tells apart. */
    public KernelSpectrum get(
            Object kernel, KernelSpectrum.Padding padding, double aspect, Supplier<KernelSpectrum> compute) {
        List<Object> key = List.of(kernel, padding.x(), padding.y(), padding.z(), aspect);
        synchronized (spectra) {
            KernelSpectrum known = spectra.get(key);
            if (known != null) {
                return known;
            }
            makeRoom(padding.spectrumBytes());
        }
        // Computed outside the lock: two threads may both do it, and get the same bits.
        KernelSpectrum computed = compute.get();
        synchronized (spectra) {
            makeRoom(padding.spectrumBytes());
            spectra.put(key, computed);
        }
        return computed;
    }

    private void makeRoom(long wanted) {
        long bytes = wanted;
        for (KernelSpectrum kept : spectra.values()) {
            bytes += kept.padding.spectrumBytes();
        }
        Iterator<KernelSpectrum> oldest = spectra.values().iterator();
        while (oldest.hasNext() && (bytes > mostBytes || spectra.size() >= MOST_ENTRIES)) {
            bytes -= oldest.next().padding.spectrumBytes();
            oldest.remove();
        }
    }
}
