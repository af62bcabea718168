"""The tools that Virial is timed against. Each function returns its time in seconds: a median, for the kernels."""

import statistics
import subprocess
import sys
import time

import numpy as np
import pyfftw
import scipy.fft
import scipy.optimize
import scipy.signal
from astrodendro import Dendrogram

import workloads

THREADS = 2


def median_time(work, repeats):
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return statistics.median(times)


def full_map(side):
    return np.random.default_rng(1).uniform(1, 2, (side, side))


def point_kernel(offsets):
    return 1 / np.maximum(np.hypot(offsets[:, None], offsets[None, :]), 1 / 2.9732096)


def fftw(side):
    """The bare real transform of the padded map, planned beforehand."""
    padded = pyfftw.empty_aligned((2 * side, 2 * side))
    spectrum = pyfftw.empty_aligned((2 * side, side + 1), dtype=complex)
    plan = pyfftw.FFTW(padded, spectrum, axes=(0, 1), threads=THREADS, flags=("FFTW_MEASURE",))
    padded[:] = 0
    padded[:side, :side] = full_map(side)
    return median_time(plan.execute, 41)


def fftconvolve(side):
    sigma = full_map(side)
    kernel = point_kernel(np.arange(1 - side, side))
    return median_time(lambda: np.vdot(sigma, scipy.signal.fftconvolve(sigma, kernel, mode="same")), 5)


def parseval(side):
    """One forward transform on two threads, against a kernel spectrum that is already known."""
    sigma = full_map(side)
    weights = scipy.fft.rfft2(point_kernel(scipy.fft.fftfreq(2 * side, 1 / (2 * side)))).real.copy()
    weights[:, 1:-1] *= 2

    def energy():
        spectrum = scipy.fft.rfft2(sigma, s=(2 * side, 2 * side), workers=THREADS)
        return np.sum(weights * (spectrum.real**2 + spectrum.imag**2))

    return median_time(energy, 11)


def astrodendro(column, min_value, min_delta, min_pixels):
    """Also returns the size of each structure, by Virial's id."""
    trees = []
    seconds = median_time(
        lambda: trees.append(Dendrogram.compute(column, min_value=min_value, min_delta=min_delta, min_npix=min_pixels)), 1
    )
    return seconds, {leaf.idx + 1: leaf.get_npix() for leaf in trees[0].leaves}


MOMENTS = """
import sys, numpy
from spectral_cube import SpectralCube
first, end, low, high = map(int, sys.argv[2:])
part = SpectralCube.read(sys.argv[1])[low:high, first:end, first:end]
maps = part.moment0(), part.moment1(), part.linewidth_sigma()
print(numpy.nanmedian(maps[2].to_value("km/s")))
"""


def spectral_cube(path, *box_and_window):
    """A whole process that makes the three moment maps of a square box in some channels. Also returns the median width."""
    command = [sys.executable, "-W", "ignore", "-c", MOMENTS, path, *map(str, box_and_window)]
    printed = []
    return median_time(lambda: printed.append(subprocess.check_output(command)), 1), float(printed[0])


def least_squares(spectra):
    """A loop over spectra, with Virial's model and bounds, and one start for each. Also returns the dispersions."""
    velocities = workloads.VELOCITIES
    template = workloads.hyperfine_line(velocities[:, None], 1, velocities[None, :], 0.2, 1)
    bounds = [0, velocities[0], 0.02, 1e-3], [np.inf, velocities[-1], 2, 100]

    def width_of(spectrum):
        start = [spectrum.max(), velocities[np.argmax(spectrum @ template)], 0.2, 1]
        return scipy.optimize.least_squares(lambda values: workloads.hyperfine_line(velocities, *values) - spectrum, start, bounds=bounds).x[2]

    widths = []
    return median_time(lambda: widths.extend(map(width_of, spectra)), 1), np.array(widths)
