"""The names, signatures and flags of release 0.1.0 still work. Optional additions are free."""

import json

import pytest

from tests.release.cases import COMMANDS, DATA, STRANGER
from tests.release.surface import breaks, signature, surface

FLAGS = json.loads((DATA / "flags.json").read_text())


def test_names_and_signatures():
    released, now = json.loads((DATA / "surface.json").read_text()), surface()
    broken = {name: breaks(old, now.get(name, "gone")) for name, old in released.items()}
    assert {name: reasons for name, reasons in broken.items() if reasons} == {}


@pytest.mark.parametrize(
    ("function", "compatible"),
    [
        (lambda x, y=1, z=0, *, new=0, k=2: 0, True),
        (lambda x=0, y=1, k=2, **more: 0, True),
        (lambda x, z=0, y=1, *, k=2: 0, False),
        (lambda x, *, y=1, k=2: 0, False),
        (lambda x, /, y=1, *, k=2: 0, False),
        (lambda x, y=0, *, k=2: 0, False),
        (lambda x, y=1, *, k=2, new: 0, False),
        (lambda x, y=1: 0, False),
    ],
)
def test_what_counts_as_compatible(function, compatible):
    assert (not breaks(signature(lambda x, y=1, *, k=2: 0), signature(function))) == compatible


@pytest.mark.parametrize("command", FLAGS)
def test_flags(cli, command):
    """A command names the first word that it does not know, which must be the last one here."""
    flags, least = FLAGS[command], COMMANDS[command]
    given = {*least.split(), *["--output"] * ("-o" in least.split())}
    options = [f"{name} 1" for name in flags["options"] if name not in given]
    for words in flags["switches"] + options + [""]:
        status, _, message = cli(f"{command} {least} {words} {STRANGER}")
        assert status == 2 and STRANGER in message, words
    status, text, _ = cli(f"{command} --help")
    assert status == 0
    assert [x for choices in flags["choices"].values() for x in choices if x not in text] == []


@pytest.mark.parametrize("flag", ["--version", "--help", "-h"])
def test_flags_without_a_command(cli, flag):
    status, text, _ = cli(flag)
    assert status == 0 and "precise-ilt" in text
