"""The coefficients of lsdensities 0.0.3 (`pip install lsdensities==0.0.3`), judged by check."""

from types import SimpleNamespace

from lsdensities.core import Smatrix_mp
from lsdensities.transform import h_Et_mp_Eslice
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
