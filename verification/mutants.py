"""Plants errors in a copy of the numerical core. The tests must notice each one."""

import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).parent.parent


class Mutant(NamedTuple):
    fault: str
    module: str
    right: str
    wrong: str
    tests: str


_LEMMAS, _SMEARING = "lattice/test_lemmas.py", "kernels/test_lemmas.py"
_RANGES = "kernels/test_ranges.py"
_THERMAL = "continuum/test_thermal.py"
_CONICAL = "continuum/test_conical.py"
_POSITIVITY = "bounds/test_lemmas.py"
# fmt: off
MUTANTS = [
    Mutant("ties round away from zero", "arithmetic/rounding.py",
           "nearest - nearest % 2 if rest == 0 else nearest", "nearest", "arithmetic"),
    Mutant("a ball is rounded by its midpoint", "arithmetic/rounding.py",
           "= abs(value) * _power", "= abs(value.mid()) * _power", "arithmetic"),
    Mutant("an inverse's defect is not summed as a series", "finite/inverse.py",
           "plus_minus(x / room)", "plus_minus(x)", "finite/test_inverse.py"),
    Mutant("a defect above 1 is accepted", "finite/inverse.py",
           "if room > 0 else", "if room != 0 else", "finite/test_inverse.py"),
    Mutant("a residual is taken for the error", "finite/inverse.py",
           "_UNIT / floor", "_UNIT", "finite/test_inverse.py"),
    Mutant("a superposition has no tail", "continuum/superposition.py",
           "strip + tail *", "strip + 0 *", "continuum/test_superposition.py"),
    Mutant("a superposition has no strip", "continuum/superposition.py",
           "strip = 2 * on_edge", "strip = 0 * on_edge", "continuum/test_superposition.py"),
    Mutant("the Chebyshev rule has no tail", "finite/chebyshev.py",
           " + f.tail(ball(stop))", "", "finite/test_chebyshev.py"),
    Mutant("cos kθ is bounded by 1 off the axis", "finite/chebyshev.py",
           "2 * self.order * height", "0 * height", "finite/test_chebyshev.py"),
    Mutant("the strip's bound is halved", "arithmetic/trapezoid.py",
           "return 2 * on_edge", "return on_edge", _LEMMAS),
    Mutant("Gauss's series has no tail", "arithmetic/series.py",
           "its[g], *", "0, *", _LEMMAS),
    Mutant("high peaks lose their further components", "lattice/mixture.py",
           "return total + error", "return total", _SMEARING),
    Mutant("the ascending series has no tail", "continuum/residues.py",
           "complex_plus_minus(2 * abs(series[-1]))", "acb(0)", _LEMMAS),
    Mutant("the descending series has no remainder", "continuum/residues.py",
           "+ remainder * x.rsqrt()", "+ 0 * x.rsqrt()", _LEMMAS),
    Mutant("one root is missed above π", "continuum/tikhonov.py",
           "[(root, 1), (-root, 1)]", "[(root, 2)]", _LEMMAS),
    Mutant("the lattice rule has no tail bound", "lattice/resolvent.py",
           "(0, rule.tail_error)", "(0, lambda _: arb(0))", _LEMMAS),
    Mutant("the lattice rule has no strip bound", "lattice/resolvent.py",
           "(rule.depth, rule.strip_error)", "(rule.depth, lambda _: arb(0))", _LEMMAS),
    Mutant("the last pole of tanh is missed", "lattice/hilbert.py",
           "math.ceil(depth - x)", "math.ceil(depth - x) - 1", _LEMMAS),
    Mutant("the last pole of the regulator is missed", "lattice/resolvent.py",
           "range(1, depth, 2)", "range(1, depth - 2, 2)", _LEMMAS),
    Mutant("the lattice error lacks its 1/α", "lattice/resolvent.py",
           "error / ball(alpha) +", "error +", _LEMMAS),
    Mutant("F_n is taken not to grow", "lattice/vectors.py",
           ", 2 * root.atan()", ", arb(0)", _LEMMAS),
    Mutant("the time index is shifted", "lattice/coefficients.py",
           "int(t / a - matrix.first)", "int(t / a)", "quantities/test_coefficients.py"),
    Mutant("the Gauss–Legendre error is too small", "arithmetic/legendre.py",
           "(2 * self.degree - 2)", "(2 * self.degree)", _SMEARING),
    Mutant("the ellipse's ends are not covered", "arithmetic/legendre.py",
           "tall * 4 / 5", "tall * 2 / 5", _SMEARING),
    Mutant("a Laplace transform has no quadrature error", "kernels/laplace_quadrature.py",
           "sum((rule.error for rule in rules), error)", "error", _RANGES),
    Mutant("the bound at an end lacks its Jacobian", "kernels/formulas/places.py",
           "self.root * box.abs_upper()", "box.abs_upper()", _RANGES),
    Mutant("a removable quotient is not averaged from its place", "kernels/formulas/majorant.py",
           "mean = averaged(hull)", "mean = averaged(z)", _RANGES),
    Mutant("a zero is guessed from numbers", "kernels/formulas/local.py",
           "cheap and sympy.expand(constant) == 0", "cheap", _RANGES),
    Mutant("a sampling forgets its lowest energies", "kernels/sampling.py",
           "error = missed + rule.error", "error = rule.error", _SMEARING),
    Mutant("a sampling forgets its highest energies", "kernels/sampling.py",
           "+ family.tail(ball(origin) * ball(stop).exp())", "", _SMEARING),
    Mutant("a sampling forgets its quadrature error", "kernels/sampling.py",
           "missed + rule.error", "missed", _SMEARING),
    Mutant("q − 1 does not grow left of the axis", "kernels/family.py",
           " * q.max(1)", " * q.min(1)", _SMEARING),
    Mutant("neighbouring kernels share the first one's bound", "kernels/family.py",
           "Region(low - spread, high, height)", "Region(low, high, height)", _SMEARING),
    Mutant("the integral over s has no tail", "continuum/spectral.py",
           "error = weight.cut(bits)", "error = weight.cut(bits)[0], arb(0)", _SMEARING),
    Mutant("the integral over s has no quadrature error", "continuum/spectral.py",
           "(error + rule.error)", "error", _SMEARING),
    Mutant("the continuum ignores the sampling's error", "continuum/spectral.py",
           "(left.error, left.growth),", "", _SMEARING),
    Mutant("the sharp cut ends at its last node", "continuum/filters.py",
           "return largest_value *", "return 0 *", "continuum/test_cutoff.py"),
    Mutant("the thermal energy basis has no tail", "continuum/thermal_basis.py",
           "3 * abs(term)", "arb(0)", _THERMAL),
    Mutant("the thermal rule has no strip", "continuum/thermal.py",
           "rule.strip_error(inverse) + ", "", _THERMAL),
    Mutant("the thermal rule has no tail", "continuum/thermal.py",
           " + rule.tail_error(inverse, farthest)", "", _THERMAL),
    Mutant("the thermal convolution ignores the sampling's error", "continuum/thermal.py",
           " + missed * inverse.norm()", "", _THERMAL),
    Mutant("the thermal f ignores the sampling's error", "continuum/thermal_sources.py",
           "plus_minus(2 * x)", "0 * x", _THERMAL),
    Mutant("the thermal f has no Taylor remainder", "continuum/thermal_sources.py",
           "remainder + arb", "arb", _THERMAL),
    Mutant("the thermal f forgets the peaks that it drops", "continuum/thermal_sources.py",
           " + arb(-cut).exp()", "", _THERMAL),
    Mutant("a filter overlooks its poles", "continuum/filters.py",
           "* (product.imag / 2).cos().abs_lower()", "", _SMEARING),
    Mutant("the lattice ignores the sampling's error", "lattice/integral.py",
           "(one + two + one * two)", "two", _SMEARING),
    Mutant("the truncation bound has no rest", "lattice/truncation.py",
           "plus_minus(norm * rest)", "0", _SMEARING),
    Mutant("positivity: interpolation has no error", "finite/positivity/inequality.py",
           "error = 4 * panel", "error = 0 * panel", _POSITIVITY),
    Mutant("positivity: a half is skipped", "finite/positivity/inequality.py",
           "for half in halves]", "for half in halves[:1]]", _POSITIVITY),
    Mutant("positivity: the tail forgets later times", "finite/positivity/inequality.py",
           "ball(self._leading) - others", "ball(self._leading)", _POSITIVITY),
    Mutant("positivity: the tail forgets the kernel", "finite/positivity/inequality.py",
           "least -= top * ball", "least -= 0 * ball", _POSITIVITY),
    Mutant("positivity: no curvature at 0", "finite/positivity/inequality.py",
           "needed + curvature", "needed", _POSITIVITY),
    Mutant("positivity: a root at 0 is ignored", "finite/positivity/inequality.py",
           "needed + curvature", "curvature", _POSITIVITY),
    Mutant("positivity: a Gaussian falls too early", "kernels/one_sided.py",
           "falls = x >= slope", "falls = x >= 0", _POSITIVITY),
    Mutant("positivity: ρ′ is not bounded", "finite/positivity/claims.py",
           "place is None and basis.staggered", "False", _POSITIVITY),
    Mutant("positivity: an end's side is ignored", "finite/positivity/claims.py",
           "central <= end and ", "", _POSITIVITY),
    Mutant("the sharp cut has no quadrature error", "lattice/cutoff.py",
           "plus_minus(rule.error * u)", "0 * u", "lattice/test_domains.py"),
    Mutant("the weight's envelope is too low", "lattice/hilbert.py",
           "int(degree) + 1", "int(degree)", "lattice/test_domains.py"),
    Mutant("a verdict goes by the midpoint", "checking/tolerance.py",
           "True if error <= allowed else False if error > allowed else None",
           "error.mid() <= allowed.mid()", "checking/test_check.py"),
    Mutant("an export rounds the decimal", "tables/formats/binary.py",
           'middle if radius == "0" else', "middle.mid() if radius else", "tables/test_exports.py"),
    Mutant("the variance is divided by N, not N − 1", "correlators/statistics.py",
           "(count * (count - 1))", "(count * count)", "reconstruction"),
    Mutant("the rule for K has no strip bound", "continuum/conical/bessel.py",
           "[*column, strip, tail]", "[*column, 0, tail]", _CONICAL),
    Mutant("the rule for K has no tail", "continuum/conical/bessel.py",
           "[*column, strip, tail]", "[*column, strip, 0]", _CONICAL),
    Mutant("the series for K has no tail", "continuum/conical/bessel.py",
           "complex_plus_minus(2 * abs(row[-1]))", "acb(0)", _CONICAL),
    Mutant("the series for J has no tail", "continuum/conical/reflected.py",
           "[plus_minus(arb(1))] *", "[arb(0)] *", _CONICAL),
    Mutant("the asymptotic series for J has no remainder", "continuum/conical/reflected.py",
           "complex_plus_minus(constant * growth)", "acb(0)", _CONICAL),
    Mutant("the conical integral has no tail", "continuum/conical/integral.py",
           "(tail + rule.error)", "rule.error", _CONICAL),
    Mutant("the conical integral has no quadrature error", "continuum/conical/integral.py",
           "(tail + rule.error)", "tail", _CONICAL),
    Mutant("the conical integral has no sampling error", "continuum/conical/smearing.py",
           "gain * sampling.error * mass", "0 * mass", _CONICAL),
    Mutant("a damaged block is kept", "tables/store.py",
           ' == record["hash"]', "", "tables/test_workers.py"),
]
# fmt: on


def survives(mutant: Mutant) -> bool:
    with tempfile.TemporaryDirectory() as folder:
        for name in "precise_ilt", "verification", "tests":
            shutil.copytree(ROOT / name, Path(folder, name))
        shutil.copy(ROOT / "pyproject.toml", folder)
        source = Path(folder, "precise_ilt", mutant.module)
        text = source.read_text(encoding="utf-8")
        source.write_text(text.replace(mutant.right, mutant.wrong), encoding="utf-8")
        words = [sys.executable, "-m", "pytest", "-xq", "-n0", f"tests/{mutant.tests}"]
        environment = os.environ | {"PYTHONPATH": folder}
        run = subprocess.run(words, cwd=folder, env=environment, capture_output=True, check=False)
        return run.returncode != 1  # any other status means that no test failed


def main() -> int:
    survivors = 0
    for mutant in MUTANTS:
        if all(word in mutant.fault for word in sys.argv[1:]):
            survivors += (survived := survives(mutant))
            print(f"{'SURVIVED' if survived else 'caught':10}{mutant.fault}", flush=True)
    return int(survivors > 0)


if __name__ == "__main__":
    sys.exit(main())
