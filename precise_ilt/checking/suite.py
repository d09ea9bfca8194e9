"""The conformance suite: each quantity where it is ordinary, and where it is hard.

A change to any table here needs a new VERSION.
"""

from precise_ilt.tables.request import Request

VERSION = 1
DIGITS = 40

_PEAKS = "model=peaks peaks=1@0.4,0.5@0.9"
_VECTOR = "model=power-law power=2 threshold=0.3"
_RESONANCE = "model=resonance mass=0.8 width=0.3 threshold=0.3"
_NEAR_PI = "3.14159265358979,3.1415926535898"
_KERNELS = "kernel=gaussian,half-gaussian,cauchy,step"

_TABLES = {
    "eigenvalue": {"ordinary": "s=0:5:0.25", "tails": "s=-200,1e-6,20,100,200"},
    "mellin-factor": {"ordinary": "s=-2:2:0.5 p=0,3", "tails": "s=1e-6,30,300 p=-0.499,0,20"},
    "mellin-basis": {"ordinary": "s=-2:2 t=0.5,1,3", "phases": "s=1e-6,1000 t=1e-40,1.000001,1e40"},
    "mellin-cos": {"ordinary": "s=0:2:0.5 t=0.5,3", "phases": "s=1e-6,1000 t=1e-40,1.000001,1e40"},
    "mellin-sin": {"ordinary": "s=0:2:0.5 t=0.5,3", "phases": "s=1e-6,1000 t=1e-40,1.000001,1e40"},
    "continuum-metric": {
        "ordinary": "omega=0.25:1:0.25 omega2=0.5,2",
        "short": "omega=1e-9,0.5 omega2=1e-9,100 tmax=1e-6,1,1000",
    },
    "lattice-metric": {
        "ordinary": "omega=0.25:1:0.25 omega2=0.5,2",
        "extreme": "omega=0.01,20 omega2=0.01,20 a=1e-8,1,10",
    },
    "lattice-norm": {"ordinary": "s=0.25:3:0.25", "tails": "s=-1e-6,1e-6,30,100"},
    "dual-hahn": {"ordinary": "n=0:6 s=0,0.5,2", "high": "n=20,60 s=0.1,10 hahn-a=0.5,2"},
    "hilbert-eigenvector": {"ordinary": "n=0:7 s=0,0.5,2", "high": "n=50,500,5000 s=1e-6,2,30"},
    "hilbert-spectrum": {"ordinary": "size=6 k=1:6", "tiny": "size=64 k=1,2,16,32,63,64"},
    "finite-hilbert-eigenvector": {
        "ordinary": "size=4 k=1:4 n=0:3",
        "tiny": "size=32 k=1,16,32 n=0,15,31",
    },
    "lattice-time-basis": {"ordinary": "s=0.5,2 t=0:7", "late": "s=1e-6,2,30 t=5,50,500 a=0.1"},
    "lattice-energy-basis": {
        "ordinary": "s=0.5,2 omega=0.25:2:0.25",
        "extreme": "s=1e-6,2,100 omega=1e-8,1e-3,2.4,20",
    },
    "continuum-coefficients": {
        "ordinary": "t=0.5:8:0.5 omega=0.5,1 alpha=1e-2,1e-4",
        "small-alpha": "t=log:1e-12:1e6:19 omega=1 alpha=1e-16,1e-60",
        "large-alpha": f"t=0.01,1,100 omega=0.5 alpha={_NEAR_PI},1e4",
        "regulated": "t=0.5,2,8 omega=0.5 alpha=1e-4 p=0,3 q=3",
        "smeared": f"t=0.5,2,8 omega=0.5 alpha=1e-4 {_KERNELS} sigma=0.2",
    },
    "lattice-coefficients": {
        "ordinary": "t=1:16 omega=0.5,1 alpha=1e-2,1e-4",
        "small-alpha": "t=1,8,32,128 omega=0.02,2 alpha=1e-16,1e-60",
        "large-alpha": f"t=1,8,32 omega=0.5 alpha={_NEAR_PI},1e4",
        "late": "t=64,512,4096 omega=1e-4,0.5,20 alpha=1e-8",
        "spacing": "t=0.125:1:0.125 omega=2 alpha=1e-4 a=0.125",
        "smeared": f"t=1,2,8,32 omega=0.5 alpha=1e-4 {_KERNELS} sigma=0.2",
    },
    "finite-coefficients": {
        "ordinary": "t=1:16 omega=0.5,1 alpha=1e-2,1e-4 tmax=16",
        "unregulated": "t=1:64 omega=0.5 alpha=0 tmax=64",
        "smeared": f"t=1:16 omega=0.5 alpha=0,1e-8 tmax=16 {_KERNELS} sigma=0.2",
        "periodic": "t=1:16 omega=0.5 alpha=0,1e-8 tmax=16 kernel=gaussian sigma=0.2 period=32"
        " threshold=0.1 weight=1",
    },
    "continuum-delta": {
        "ordinary": "omega=0.5 omega2=0.25:1.5:0.25 alpha=1e-2,1e-4",
        "diagonal": f"omega=0.5 omega2=0.5,0.500000001,1e6 alpha=1e-60,{_NEAR_PI},1e4",
    },
    "regular-inverse": {
        "ordinary": "omega=0.5 omega2=0.25:1.5:0.25 alpha=1e-2",
        "diagonal": f"omega=0.5 omega2=0.5,0.500000001 alpha=1e-60,{_NEAR_PI}",
    },
    "lattice-delta": {
        "ordinary": "omega=0.5 omega2=0.25:1.5:0.25 alpha=1e-2,1e-4",
        "extreme": "omega=1e-4,0.5 omega2=0.5,20 alpha=1e-30,1e4",
    },
    "truncation-bound": {
        "ordinary": "omega=0.5 alpha=1e-2,1e-4 tmax=16,32 mass=0.3",
        "extreme": "omega=0.5 alpha=1e-30,1e4 tmax=32 mass=1e-3",
    },
    "truncation-error": {
        "ordinary": "omega=0.5 alpha=1e-4 tmax=16,32 mass=0.3",
        "extreme": "omega=0.5 alpha=1e-20 tmax=0.01,200 mass=1",
    },
    "lattice-truncation-bound": {
        "ordinary": "omega=0.5 alpha=1e-4 tmax=16,32 mass=0.5",
        "extreme": "omega=0.02 alpha=1e-20 tmax=128 mass=1",
    },
    "regulator-bound": {
        "ordinary": f"omega=0.5 alpha=1e-4 {_KERNELS} sigma=0.2",
        "narrow": "omega=0.5 alpha=1e-16 kernel=gaussian,cauchy sigma=0.005",
    },
    "model-correlator": {
        "ordinary": f"{_PEAKS} t=1:8",
        "vector": f"{_VECTOR} t=1e-6,1,1000",
        "resonance": f"{_RESONANCE} t=1e-6,1,1000",
    },
    "model-density": {
        "ordinary": f"{_PEAKS} omega=0.4,0.7 {_KERNELS} sigma=0.2",
        "threshold": f"{_RESONANCE} omega=0.01,0.3,0.8 kernel=gaussian sigma=0.01",
    },
    "continuum-model-density": {
        "ordinary": f"{_PEAKS} omega=0.4,0.7 alpha=1e-4",
        "vector": f"{_VECTOR} omega=0.31,0.7 alpha=1e-16 p=3 q=3",
    },
    "lattice-model-density": {
        "ordinary": f"{_PEAKS} omega=0.4,0.7 alpha=1e-4",
        "vector": f"{_VECTOR} omega=0.31,0.7 alpha=1e-16",
    },
}


def requests() -> dict[str, Request]:
    """By the name of the table, which is QUANTITY.REGION."""
    return {
        f"{quantity}.{region}": Request.parse(
            quantity, dict(word.split("=") for word in grids.split()), DIGITS
        )
        for quantity, regions in _TABLES.items()
        for region, grids in regions.items()
    }
