"""How often the error of `--alpha auto`, or a bound, covers the truth of noisy model problems."""

import argparse
import json
import statistics
import warnings
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

import precise_ilt as ilt

TMAX = 32
CONFIGURATIONS = 200
PLATEAU = "the plateau rule"
LIMITS: dict[str, dict[str, Any]] = {
    "--level 0.95": {"level": "0.95"},
    "--level 0.68": {"level": "0.68"},
    "--delta-chi2 1": {"delta_chi2": 1},
}


class Problem(NamedTuple):
    samples: Any
    target: dict[str, Any]
    truth: float


def problem(seed: int, few_kernels: bool) -> Problem:
    chance = np.random.default_rng(seed)

    def draw(low: float, high: float) -> str:
        return f"{chance.uniform(low, high):.2f}"

    models: list[dict[str, Any]] = [
        {"model": "peaks", "peaks": [(draw(0.3, 1), draw(x, 2 * x)) for x in (0.25, 0.5, 1)]},
        {"model": "power-law", "power": 2, "threshold": draw(0.2, 0.5)},
        {"model": "resonance", "mass": draw(0.6, 1), "width": draw(0.1, 0.4), "threshold": "0.3"},
    ]
    model = models[seed % 3]
    target = {"omega": draw(0.3, 1.2), "kernel": "gaussian", "sigma": draw(0.15, 0.4)}
    if few_kernels:  # the coefficients of mellin are slow, and serve again
        target |= {"omega": ("0.4", "0.7", "1.1")[seed // 3 % 3], "sigma": "0.25"}
    values = ilt.table("model-correlator", t=range(1, TMAX + 1), digits=17, **model).values
    exact, t = np.array([1, *map(float, values)]), np.arange(TMAX + 1)  # type: ignore[arg-type]
    relative = 10 ** chance.uniform(-4, -2) * np.exp(chance.uniform(0, 0.15) * t)
    correlation = np.exp(-abs(t[:, None] - t) / chance.uniform(2, 10))
    noise = chance.standard_normal((CONFIGURATIONS, TMAX + 1)) @ np.linalg.cholesky(correlation).T
    samples = exact * (1 + relative * np.sqrt(CONFIGURATIONS) * noise)
    return Problem(samples, target, float(ilt.model_density(**target, **model, digits=8)))


def pulls(method: str, seeds: Sequence[int]) -> list[tuple[float, float]]:
    """For each trial with a plateau, the true error over the total and the statistical error."""
    results = []
    for samples, target, truth in (problem(seed, method == "mellin") for seed in seeds):
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", ilt.ReconstructionWarning)
            result = ilt.reconstruct(
                samples, method=method, alpha="auto", tmax=TMAX, rows="configurations", **target
            )
        if (row := result[0]).plateau:
            miss = abs(float(row.value) - truth)
            results.append((miss / float(row.total_error), miss / float(row.stat_error)))
    return results


def intervals(seed: int) -> dict[str, Any]:
    """The truth, and the ends that each rule gives; None where there is no plateau or no fit."""
    samples, target, truth = problem(seed, few_kernels=False)
    options = {"tmax": TMAX, "rows": "configurations", **target}
    trial: dict[str, Any] = {"seed": seed, "truth": truth}
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", ilt.ReconstructionWarning)
        row = ilt.reconstruct(samples, method="least-squares", alpha="auto", **options)[0]
        value, error = float(row.value), float(row.total_error)
        trial[PLATEAU] = [value - error, value + error] if row.plateau else None
        for name, limit in LIMITS.items():
            found = ilt.bound(samples, **options, **limit)
            trial[name] = [float(found[0].lower), float(found[0].upper)] if found.fits else None
    return trial


def trials_of_bounds(count: int, cache: Path | None) -> list[dict[str, Any]]:
    lines = cache.read_text().splitlines() if cache and cache.exists() else []
    for seed in range(len(lines), count):
        lines.append(json.dumps(intervals(seed)))
        if cache:
            with cache.open("a") as file:
                print(lines[-1], file=file)
    return [json.loads(line) for line in lines[:count]]


def _median_ratio(trials: Sequence[dict[str, Any]], name: str) -> float:
    return float(np.median([np.ptp(x[name]) / np.ptp(x[PLATEAU]) for x in trials if x[PLATEAU]]))


def report_bounds(trials: Sequence[dict[str, Any]]) -> bool:
    """Prints the table. A trial with no answer counts as a miss; true if a level is not met."""
    print("| rule | no answer | covered | median width | over the plateau rule's | by model |")
    short = False
    for name in (PLATEAU, *LIMITS):
        answered = [trial for trial in trials if trial[name]]
        covered = sum(x[name][0] <= x["truth"] <= x[name][1] for x in answered) / len(trials)
        width = statistics.median(np.ptp(x[name]) for x in answered)
        ratio = _median_ratio(answered, name)
        models = ([x for x in answered if x["seed"] % 3 == model] for model in range(3))
        by_model = ", ".join(f"{_median_ratio(its, name):.2f}" for its in models)
        none = 1 - len(answered) / len(trials)
        print(f"| {name} | {none:.1%} | {covered:.1%} | {width:.3g} | {ratio:.2f} | {by_model} |")
        short |= covered < float(LIMITS.get(name, {}).get("level", 0))
    return short


def main() -> int:
    parser = argparse.ArgumentParser(
        "python -m verification.benchmarks.coverage", description=__doc__
    )
    parser.add_argument("methods", nargs="*", default=["least-squares", "hlt", "mellin"])
    parser.add_argument("--trials", type=int, default=300)
    parser.add_argument("--bounds", action="store_true", help="compare `bound` with least-squares")
    parser.add_argument("--cache", type=Path, help="keeps the trials of --bounds, to go on later")
    options, short = parser.parse_args(), False
    if options.bounds:
        return int(report_bounds(trials_of_bounds(options.trials, options.cache)))
    print("| method | plateaus | covered | within twice | by `stat_error` alone | median pull |")
    for method in options.methods:
        total, stat = zip(*pulls(method, range(options.trials)), strict=True)
        shares = [
            statistics.mean(x <= k for x in xs) for xs, k in ((total, 1), (total, 2), (stat, 1))
        ]
        cells = " | ".join(f"{share:.0%}" for share in shares)
        print(f"| {method} | {len(total)} | {cells} | {statistics.median(total):.2f} |", flush=True)
        short |= shares[0] < 0.68
    return int(short)


if __name__ == "__main__":
    raise SystemExit(main())
