import json
import os
import pty
import signal
import subprocess
import sys

import pytest

import precise_ilt as ilt
from precise_ilt.catalogue.quantity import CATALOGUE
from precise_ilt.files.output import replacing
from tests.helpers import ROOT, command

LATTICE = "table lattice-coefficients"
GOOD = {"t": "1:2", "omega": "0.5", "alpha": "1e-4"}
PROGRAM = [sys.executable, "-m", "precise_ilt"]


def options(**changes):
    return " ".join(f"--{key} {value}" for key, value in (GOOD | changes).items() if value)


def test_the_command_prints_what_python_computes():
    result = command(*f"{LATTICE} {options()}".split())
    expected = ilt.table(ilt.lattice_coefficients, **GOOD).to_csv()
    assert (result.returncode, result.stdout, result.stderr) == (0, expected, "")


def test_the_format_follows_the_file_name(cli, tmp_path):
    assert cli(f"{LATTICE} {options()} -o", tmp_path / "g.json") == (0, "", "")
    assert len(json.loads((tmp_path / "g.json").read_text())["rows"]) == 2


@pytest.mark.parametrize(
    ("line", "message"),
    [
        (f"{LATTICE} {options(alpha='-1e-8')}", "alpha must be from 1e-200 to 1e20"),
        (f"{LATTICE} {options(alpha='0')}", "alpha must be from 1e-200"),
        (f"{LATTICE} {options(alpha='1e999999999')}", "alpha must be from 1e-200"),
        (f"{LATTICE} {options(alpha='')}", "needs alpha"),
        (f"{LATTICE} {options(t='1.5')}", "t must be a whole multiple of a = 1"),
        (f"{LATTICE} {options(t='1:1e7')}", "at most 20000 a"),
        (f"{LATTICE} {options(t='-3:3')}", "t must be 0 or from"),
        (f"{LATTICE} {options(t='5:1')}", "t: the range start:stop:step is empty"),
        (f"{LATTICE} {options(t='1:1e15')}", "t: a grid may have at most"),
        (f"{LATTICE} {options(t='1:1e4', omega='1e-3:1e3:1e-3')}", "at most 100,000,000 rows"),
        (f"{LATTICE} {options(omega='nan')}", "omega must be from"),
        (f"{LATTICE} {options(omega='1e5')}", "a*omega must be from"),
        (f"{LATTICE} {options(digits='1e10')}", "digits must be a whole number from 1 to"),
        (f"{LATTICE} {options(tmax='3')}", "unknown parameter of lattice-coefficients"),
        (f"{LATTICE} {options(omgea='3')}", "Did you mean --omega?"),
        (f"{LATTICE} {options(format='xml')}", "unknown format"),
        (f"{LATTICE} {options()} --t 3", "--t is given twice"),
        (f"{LATTICE} {options(t='1, 2')}", "without spaces"),
        (f"table lattice-coeficients {options()}", "Did you mean lattice-coefficients?"),
        (f"table finite-coefficients {options(tmax='1')}", "t must be from a to tmax"),
        (f"table finite-coefficients {options(tmax='1e6')}", "tmax must be a whole multiple"),
        ("tabel", "Did you mean table?"),
    ],
)
def test_bad_input_gets_one_line_and_leaves_the_file_alone(cli, tmp_path, line, message):
    path = tmp_path / "kept.csv"
    path.write_text("kept")
    status, output, errors = cli(line, "-o", path)
    assert (status, output, errors.count("\n")) == (2, "", 1)
    assert message in errors
    assert [file.read_text() for file in tmp_path.iterdir()] == ["kept"]


@pytest.mark.parametrize(("name", "message"), [(".", "is a folder"), ("no/g", "does not exist")])
def test_an_impossible_output_is_refused(cli, tmp_path, name, message):
    status, _, errors = cli(f"{LATTICE} {options()} -o", tmp_path / name)
    assert status == 2
    assert message in errors


def test_replacing_is_all_or_nothing_and_keeps_links_and_modes(tmp_path):
    path, link = tmp_path / "file", tmp_path / "link"
    path.write_text("old")
    path.chmod(0o640)
    link.symlink_to(path)
    with pytest.raises(KeyboardInterrupt), replacing(link) as file:
        file.write(b"half")
        raise KeyboardInterrupt
    assert [file.read_text() for file in tmp_path.iterdir()] == ["old", "old"]
    with replacing(link) as file:
        file.write(b"new")
    assert (link.is_symlink(), path.read_text(), path.stat().st_mode & 0o777) == (
        True,
        "new",
        0o640,
    )


@pytest.mark.parametrize("name", CATALOGUE)
def test_list_and_help_describe_every_quantity(cli, name):
    assert name in cli("list")[1]
    assert getattr(ilt, name.replace("-", "_")) is CATALOGUE[name].function
    for line in f"list {name}", f"table {name} --help":
        status, output, _ = cli(line)
        assert status == 0
        assert all(f"--{p.label} " in output for p in CATALOGUE[name].parameters.values())


def test_a_closed_pipe_ends_quietly():
    line = f"table continuum-coefficients {options(t='1:5000')}".split()
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen(PROGRAM + line, cwd=ROOT, **pipes) as process:
        process.stdout.readline()
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 141)


def test_a_terminal_gets_a_progress_bar_and_ctrl_c_ends_cleanly(tmp_path):
    screen, terminal = pty.openpty()
    line = f"{LATTICE} {options(t='1:500', omega='0.001:2:0.001')} -o {tmp_path}/g.csv".split()
    with subprocess.Popen(
        PROGRAM + line,
        cwd=ROOT,
        stderr=terminal,
        env=os.environ | {"TERM": "xterm"},
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.default_int_handler),
    ) as process:
        os.close(terminal)
        shown = b""
        while b"/1000000" not in shown:
            shown += os.read(screen, 4096)
        process.send_signal(signal.SIGINT)
        while b"interrupted" not in shown:
            shown += os.read(screen, 4096)
        assert process.wait() == 130
    os.close(screen)
    assert b"Traceback" not in shown
    assert not list(tmp_path.iterdir())
