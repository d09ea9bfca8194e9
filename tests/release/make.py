"""Write data/ with the code of a release, in about a minute:

    python -m tests.release.make CHECKOUT

The files stand for those that users hold. If a test of them fails, mend the package: making them
again with newer code would hide the break.
"""

import io
import json
import os
import pickle
import re
import sys
import tempfile
import warnings
from contextlib import chdir, redirect_stderr, redirect_stdout
from pathlib import Path


def run(line, status=0):
    from precise_ilt.cli.main import main

    with redirect_stdout(io.StringIO()) as text, redirect_stderr(text):
        if main(line.split()) != status:
            raise RuntimeError(f"{line}: {text.getvalue()}")
    return text.getvalue()


def write_json(name, entries):
    """One entry a line."""
    lines = (f"{json.dumps(key)}: {json.dumps(value)}" for key, value in entries.items())
    Path(name).write_text("{\n" + ",\n".join(lines) + "\n}\n")


def flags(command, words, stranger):
    """The refusal of an unknown flag lists them all, also those that the help leaves out."""
    usage = run(f"{command} --help").partition("\n\n")[0]
    known = run(f"{command} {words} {stranger}", 2).partition("Choose from:")[2]
    names = {*re.findall(r"--[\w-]+", known), *re.findall(r"(?<=[\[ ])-\w\b", usage)}
    names -= {"-h", "--help"}
    switches = {name for name in names if f"[{name}]" in usage}
    choices = re.findall(r"(--[\w-]+)\s+([a-z][\w-]*(?:\|[\w-]+)+)", usage)
    return {
        "switches": sorted(switches),
        "options": sorted(names - switches),
        "choices": {name: text.split("|") for name, text in choices},
    }


def write_unfinished(line, scratch):
    """A second link keeps the blocks once the table is whole. The last one is then cut short."""
    kept, output = scratch / "kept", scratch / "table.csv"
    kept.touch()
    os.link(kept, f"{output}.resume")
    run(f"{line} --resume -o {output}")
    content = kept.read_bytes()
    if content.count(b"# block ") < 2:
        raise RuntimeError("the resumed table must have several blocks")
    Path("resumed.csv.resume").write_bytes(content[:-100])
    Path("resumed.csv").write_bytes(output.read_bytes())


def write_conformance(scratch):
    from tests.release.cases import records

    run(f"conformance write {scratch}")
    tables = {}
    for entry in json.loads((scratch / "manifest.json").read_text())["tables"]:
        rows = records((scratch / entry["file"]).read_text())
        names = [name for name in rows[0] if not name.startswith(("value", "radius"))]
        grids = {name: list(dict.fromkeys(row[name] for row in rows)) for name in names}
        tables[entry["file"].removesuffix(".csv")] = {"sha256": entry["sha256"], "grids": grids}
    write_json("conformance.json", tables)
    rows = records((scratch / "eigenvalue.ordinary.csv").read_text())
    Path("answers").mkdir(exist_ok=True)
    lines = "".join(f"{row['s']},{float(row['value'])!r}\n" for row in rows)
    Path("answers/eigenvalue.ordinary.csv").write_text(f"s,value\n{lines}")


def write_all(scratch):
    from tests.release import cases, surface

    write_json("surface.json", surface.surface())
    write_json("flags.json", {k: flags(k, x, cases.STRANGER) for k, x in cases.COMMANDS.items()})
    for ending in "csv", "json", "npz", "h5", "h":
        run(f"{cases.TABLE} -o table.{ending}")
    Path("correlator.txt").write_text("".join(" ".join(row) + "\n" for row in cases.samples()))
    for ending in "csv", "json":
        run(f"{cases.RECONSTRUCT} correlator.txt -o reconstruction.{ending}")
    results = {name: make() for name, make in cases.RESULTS.items()}
    for name, result in results.items():
        Path(f"{name}.pickle").write_bytes(pickle.dumps(result, protocol=4))
    write_json("pickles.json", {name: cases.observed(x) for name, x in results.items()})
    Path("report.json").write_text(results["check-report"].to_json())
    write_unfinished(cases.RESUMED, scratch)
    write_conformance(scratch / "suite")


def main(checkout):
    sys.path.insert(0, str(checkout))
    import precise_ilt
    from tests.release.cases import DATA

    if not Path(precise_ilt.__file__).is_relative_to(checkout):
        sys.exit(f"{checkout} is no checkout of precise-ilt")
    warnings.simplefilter("ignore", precise_ilt.ReconstructionWarning)
    DATA.mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory() as scratch, chdir(DATA):
        write_all(Path(scratch))


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(Path(sys.argv[1]).resolve())
