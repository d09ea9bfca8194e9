"""Correlators of known densities."""

import warnings

import numpy as np

from precise_ilt import ReconstructionWarning, bound

PEAKS = (0.4, 1.0), (0.9, 0.7), (1.5, 2.0)
GAUSSIAN = {"omega": "0.7", "kernel": "gaussian", "sigma": "0.2"}


def gaussian(w):
    return np.exp(-(((w - 0.7) / 0.2) ** 2) / 2) / (0.2 * np.sqrt(2 * np.pi))


def correlator(times, peaks=PEAKS, period=None, parity="even", oscillating=0.0):
    t = np.array(times, dtype=float)

    def b(energy):
        backward = np.exp(-energy * (period - t)) if period else 0
        return np.exp(-energy * t) + (-backward if parity == "odd" else backward)

    return sum(weight * b(energy) for energy, weight in peaks) - oscillating * (-1) ** t * b(0.6)


def bounds_of(source, **options):
    """The warnings are in the result too."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", ReconstructionWarning)
        return bound(source, **options)


def bounds_of_means(times, mean, errors, **options):
    rows = [
        [t, repr(float(c)), repr(float(e))] for t, c, e in zip(times, mean, errors, strict=True)
    ]
    options = {"tmin": times[0], "tmax": times[-1], "columns": "t,value,error"} | options
    return bounds_of(rows, **options)


def solved(times=range(1, 9), error=1e-3, peaks=PEAKS, oscillating=0.0, **options):
    """For data without noise, and with independent errors of this relative size."""
    shape = {name: options[name] for name in ("period", "parity") if name in options}
    mean = correlator(times, peaks, oscillating=oscillating, **shape)
    kernel = {"omega": "0.7"} if "kernel" in options else GAUSSIAN
    return bounds_of_means(times, mean, error * abs(mean), **kernel | options)


def configurations(count=60, times=range(7)):
    noise = np.random.default_rng(5).normal(size=(count, len(times)))
    return correlator(times) * (1 + 0.01 * noise)
