"""Writes the FITS files that the benchmarks read."""

import numpy as np
import scipy.fft
import scipy.ndimage
from astropy.io import fits


def header(side, unit, axes=()):
    cards = fits.Header([("SIMPLE", True), ("BITPIX", -32), ("NAXIS", 2 + len(axes))])
    for number, length in enumerate((side, side, *axes), 1):
        cards[f"NAXIS{number}"] = length
    cards.update(CTYPE1="RA---TAN", CTYPE2="DEC--TAN", CRVAL1=70.0, CRVAL2=25.0, CRPIX1=side / 2, CRPIX2=side / 2)
    cards.update(CDELT1=-1e-3, CDELT2=1e-3, BUNIT=unit)
    return cards


def stream(path, cards, blocks):
    with open(path, "wb") as out:
        out.write(cards.tostring().encode())
        for block in blocks:
            out.write(np.asarray(block, ">f4").tobytes())
        out.write(bytes(-out.tell() % 2880))
    return str(path)


def gaussian_field(side, seed):
    """Unit variance, with power falling as k^-2.7 below a scale of 256 pixels, and a beam of 3 pixels."""
    k = np.hypot(scipy.fft.fftfreq(side)[:, None], scipy.fft.rfftfreq(side)[None, :])
    amplitude = (k**2 + 256.0**-2) ** (-2.7 / 4) * np.exp(-0.5 * (2 * np.pi * k * 3 / 2.355) ** 2)
    white = scipy.fft.rfft2(np.random.default_rng(seed).normal(size=(side, side)))
    field = scipy.fft.irfft2(white * amplitude, s=(side, side))
    return (field - field.mean()) / field.std()


def log_normal_field(folder, side):
    """Returns the command's options for the maps, and the column itself."""
    column = (3e21 * np.exp(0.7 * gaussian_field(side, 1))).astype("f4")
    maps = {
        "column": (column, "cm-2"),
        "velocity": (5 + 0.5 * gaussian_field(side, 2), "km/s"),
        "dispersion": (np.full((side, side), 0.25), "km/s"),
    }
    options = []
    for name, (values, unit) in maps.items():
        options += [f"--{name}", stream(folder / f"{name}-{side}.fits", header(side, unit), [values])]
    return options, column.astype(float)


def turbulent_cube(folder, side, channels):
    """Log-normal sheets, one for each 32 channels, with random velocities and 0.15 K of noise. Returns the options and the values."""
    cards = header(side, "K", (channels,))
    cards.update(CTYPE3="VRAD", CRVAL3=0.0, CRPIX3=1.0, CDELT3=100.0, CUNIT3="m/s")
    values = np.random.default_rng(1).standard_normal((channels, side, side), "f4") * np.float32(0.15)
    for sheet in range(channels // 32):
        peak = np.exp(0.7 * gaussian_field(side, 10 + sheet))
        centre = 32 * sheet + 16 + 3 * gaussian_field(side, 100 + sheet)
        for channel in range(max(0, 32 * sheet - 16), min(channels, 32 * sheet + 48)):
            values[channel] += peak * np.exp(-0.5 * ((channel - centre) / 3) ** 2)
    return ["--cube", stream(folder / f"turbulent-{side}-{channels}.fits", cards, values), "--x-co", "8e20"], values


def core_rows(side):
    """A core on a flat background, at the map's centre."""
    offsets = np.arange(side) - side / 2
    return (1e21 + 4e22 / (1 + (offsets**2 + y**2) / 100) for y in offsets)


def cube(folder, channels=512):
    """Channels of 1024 x 1024, which take 4 MiB each, with a line 0.3 km/s wide in the middle."""
    cards = header(1024, "K", (channels,))
    cards.update(CTYPE3="VRAD", CRVAL3=0.0, CRPIX3=1.0, CDELT3=50.0, CUNIT3="m/s")
    noise = np.random.default_rng(1).normal(0, 0.002, (1024, 1024))
    planes = (np.roll(noise, 7 * c) + np.exp(-0.5 * ((c - channels / 2) / 6) ** 2) for c in range(channels))
    column = stream(folder / "core.fits", header(1024, "cm-2"), core_rows(1024))
    return ["--column", column, "--cube", stream(folder / "cube.fits", cards, planes)]


def mosaic(folder, side=16000):
    """Three uncompressed maps of 1 GB each."""
    options = ["--column", stream(folder / "mosaic.fits", header(side, "cm-2"), core_rows(side))]
    for name, value in ("velocity", 5), ("dispersion", 0.3):
        rows = (np.full(side, value) for _ in range(side))
        options += [f"--{name}", stream(folder / f"mosaic-{name}.fits", header(side, "km/s"), rows)]
    return options


def plummer(folder, radius):
    """A noisy cloud in a map eight radii wide, with a beam of 3 pixels. Returns the options, with a contour at that radius."""
    side = 8 * radius
    y, x = np.mgrid[:side, :side] - (side - 1) / 2
    random = np.random.default_rng(radius)

    def noise():
        smooth = scipy.ndimage.gaussian_filter(random.standard_normal((side, side)), 3 / 2.355)
        return smooth / smooth.std()

    maps = {
        "column": (1e21 + 4e22 / (1 + 4 * (x**2 + y**2) / radius**2) + 2e20 * noise(), "cm-2"),
        "velocity": (5 + 0.2 * x / radius + 0.02 * noise(), "km/s"),
        "dispersion": (0.3 + 0.01 * noise(), "km/s"),
    }
    options = ["--contour", "9e21", "--beam", "10.8arcsec"]
    for name, (values, unit) in maps.items():
        options += [f"--{name}", stream(folder / f"plummer-{name}-{radius}.fits", header(side, unit), [values])]
    return options


def l1688(data):
    """The options for the survey of the walk-through, with errors in all four maps."""
    options = ["--column", data / "L1688" / "L1688_NH2_regrid.fits", "--column-error", "6e20", "--tracer", "NH3", "--distance", "137.3pc"]
    for name, stem in ("velocity", "Vlsr"), ("dispersion", "Sigma"), ("temperature", "Tkin"):
        for option, prefix in (name, ""), (name + "-error", "e"):
            options += [f"--{option}", data / "L1688" / f"L1688_{prefix}{stem}_DR1_rebase3_flag.fits"]
    return [*options, "--min-value", "4e21", "--min-delta", "1e21", "--min-pixels", "18"]


# The hyperfine components of N2H+ 1-0, as in the library's table: their offsets in km/s, and their strengths.
OFFSETS = np.array([-7.993, -0.6112, 0, 0.9533, 5.5371, 5.9704, 6.9238])
STRENGTHS = np.array([3, 3, 7, 5, 3, 5, 1]) / 27
VELOCITIES = -15 + 0.06 * np.arange(500)


def hyperfine_line(velocities, peak, centre, width, depth):
    profile = sum(strength * np.exp(-0.5 * ((velocities - centre - offset) / width) ** 2) for offset, strength in zip(OFFSETS, STRENGTHS))
    return peak * np.expm1(-depth * profile) / np.expm1(-0.3 * depth)


def hyperfine_cube(folder, side):
    """N2H+ in 500 channels, with a line in every pixel and 0.1 K of noise. Returns the file, and the true dispersions."""
    cards = header(side, "K", (len(VELOCITIES),))
    cards.update(CTYPE3="VRAD", CRVAL3=VELOCITIES[0], CRPIX3=1.0, CDELT3=0.06, CUNIT3="km/s", RESTFRQ=93173.7637e6)
    random = np.random.default_rng(1)
    peak, centre, width, depth = (random.uniform(low, high, (side, side)) for low, high in ((0.7, 3), (-1, 1), (0.1, 0.4), (0.5, 8)))
    planes = (hyperfine_line(velocity, peak, centre, width, depth) + random.normal(0, 0.1, (side, side)) for velocity in VELOCITIES)
    return stream(folder / f"hyperfine-{side}.fits", cards, planes), width


def ammonia(folder, data):
    """The real cubes of (1,1) and (2,2), repeated 4 x 4 times so that Java's start does not count."""
    for line in 11, 22:
        values, cards = fits.getdata(data / "lines" / f"ammonia_{line}_cutout.fits", header=True)
        fits.writeto(folder / f"ammonia-{line}.fits", np.tile(values, (4, 4)), cards)
        yield folder / f"ammonia-{line}.fits"


def long_spectra(folder, channels):
    """6 x 6 spectra with one narrow line, under a column map of that size."""
    cards = header(6, "K", (channels,))
    cards.update(CTYPE3="VRAD", CRVAL3=0.0, CRPIX3=channels / 2, CDELT3=50.0, CUNIT3="m/s")
    line = np.exp(-0.5 * ((np.arange(channels) - channels / 2) / 6) ** 2)
    values = line[:, None, None] + np.random.default_rng(1).normal(0, 0.05, (channels, 6, 6))
    column = stream(folder / "few.fits", header(6, "cm-2"), [np.pad(np.full((4, 4), 2e22), 1, constant_values=1e21)])
    return ["--column", column, "--cube", stream(folder / "long.fits", cards, [values])]
