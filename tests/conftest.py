import mpmath
import pytest
from hypothesis import settings

from precise_ilt.cli.main import main

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=50)
settings.load_profile("seeded")


@pytest.fixture
def mp():
    """mpmath at 60 digits."""
    with mpmath.workdps(60):
        yield mpmath.mp


@pytest.fixture
def cli(capsys):
    """Runs a command line in this process, and gives its status, output and messages."""

    def run(line, *more):
        status = main([*line.split(), *map(str, more)])
        return status, *capsys.readouterr()

    return run
