"""The coefficients of lsdensities 0.0.3 (`pip install lsdensities==0.0.3`), judged by check."""

import io
from contextlib import redirect_stdout
from tempfile import TemporaryDirectory
from types import SimpleNamespace

import numpy as np
from lsdensities.core import Smatrix_mp
from lsdensities.InverseProblemWrapper import AlgorithmParameters, InverseProblemWrapper
from lsdensities.transform import h_Et_mp_Eslice
from lsdensities.utils.rhoUtils import Inputs, MatrixBundle, Obs
from mpmath import mp

import precise_ilt as ilt

KERNELS = {"gaussian": "FULLNORMGAUSS", "half-gaussian": "HALFNORMGAUSS", "cauchy": "CAUCHY"}


def coefficients(omegas, tmax, kernel="gaussian", weight="0", threshold="0", period=None):
    """Its index i is t = i + 1, its alpha is our weight, and its e0 is our threshold."""
    settings = SimpleNamespace(
        tmax=tmax,
        mpsigma=mp.mpf("0.2"),
        mpe0=mp.mpf(threshold),
        periodicity="COSH" if period else "EXP",
        time_extent=period or 0,
        kerneltype=KERNELS[kernel],
    )
    matrix = Smatrix_mp(tmax, mp.mpf(weight), settings.mpe0, settings.periodicity, period or 0)
    inverse = matrix**-1
    return [list(h_Et_mp_Eslice(inverse, settings, mp.mpf(x), mp.mpf(weight))) for x in omegas]


def audit(tmax=16, kernel="gaussian", **options):
    with mp.workdps(60):
        (values,) = coefficients(["0.5"], tmax, kernel, **options)
    fixed = {"omega": "0.5", "alpha": 0, "tmax": tmax, "kernel": kernel, "sigma": "0.2"}
    columns = {"t": range(1, tmax + 1), "value": values}
    return ilt.check(columns, "finite-coefficients", digits=20, **fixed, **options)


def correlator(tmax, period):
    """A hundred seeded samples of two states, with noise that is correlated in time."""
    data = Obs(T=period or tmax + 1, tmax=tmax, nms=100, is_resampled=True)
    t = np.arange(data.T)
    noise = np.random.default_rng(0).normal(size=data.sample.shape).cumsum(axis=1)
    data.sample = (np.exp(-0.3 * t) + np.exp(-0.8 * t)) * (1 + 1e-3 * noise)
    data.evaluate()
    data.evaluate_covmatrix()
    data.fill_mp_sample()
    return data


def regulated(data, omegas, lambda_, weight, threshold, period):
    """The solve that its scan over lambda repeats, with C(1)^2 as the normalisation."""
    inputs = Inputs()
    inputs.tmax, inputs.time_extent, inputs.num_boot = data.tmax, data.T, data.nms
    inputs.sigma, inputs.e0, inputs.periodicity = 0.2, threshold, "COSH" if period else "EXP"
    inputs.assign_values()
    bundle = MatrixBundle(data.mpcov, data.mpcentral[0] ** 2)
    algorithm = AlgorithmParameters(alphaA=weight, alphaB=-1, alphaC=-2)
    with TemporaryDirectory() as inputs.logpath, redirect_stdout(io.StringIO()):
        solver = InverseProblemWrapper(inputs, algorithm, bundle, data, omegas)
        solver.prepareHLT()
        return [list(solver.lambdaToRho(lambda_, x, algorithm.alphaAmp)[-1]) for x in omegas]


def audit_regulated(tmax=12, weight=0, threshold=0, period=None):
    """Its lambda is given as alpha, and the diagnosis has to find the conversion."""
    omegas = [0.5, 0.75]
    with mp.workdps(60):
        data = correlator(tmax, period)
        curves = regulated(data, omegas, 2, weight, threshold, period)
    columns = {
        "t": [*range(1, tmax + 1)] * len(omegas),
        "omega": [str(x) for x in omegas for _ in range(tmax)],
        "value": [x for curve in curves for x in curve],
    }
    covariance = [[str(x) for x in row[1 : tmax + 1]] for row in data.cov[1 : tmax + 1]]
    fixed = {"alpha": 2, "tmax": tmax, "kernel": "gaussian", "sigma": "0.2", "period": period}
    fixed |= {"weight": str(weight), "threshold": str(threshold), "covariance": covariance}
    report = ilt.check(columns, "finite-coefficients", digits=20, **fixed)
    return report, 1 / data.central[1] ** 2


if __name__ == "__main__":
    for options in (
        {},
        {"weight": "1"},
        {"threshold": "0.1"},
        {"period": 48},
        {"kernel": "half-gaussian"},
        {"weight": "1", "threshold": "0.1"},
        {"tmax": 32},
        {"kernel": "cauchy", "tmax": 4},
        {"kernel": "cauchy"},
    ):
        report = audit(**options)
        print(options, f"{report.min_digits} digits.", *(x.message for x in report.diagnosis))
    for options in {}, {"weight": 0.5, "period": 32}, {"weight": 0.5, "threshold": 0.1}:
        report, constant = audit_regulated(**options)
        print("regulated", options, f"1/C(1)^2 = {constant:.12g}")
        print(*(f"  {x.code}: {x.message}" for x in report.diagnosis), sep="\n")
