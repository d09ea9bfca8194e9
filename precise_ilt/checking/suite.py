"""The conformance suite: each quantity where it is ordinary, and where it is hard.

The declarations hold the tables. A change to any of them needs a new VERSION.
"""

from precise_ilt.catalogue.quantity import CATALOGUE
from precise_ilt.tables.request import Request

VERSION = 2
DIGITS = 40


def requests() -> dict[str, Request]:
    """By the name of the table, which is QUANTITY.REGION."""
    return {
        f"{name}.{region}": Request.parse(name, dict(x.split("=") for x in grids.split()), DIGITS)
        for name, quantity in sorted(CATALOGUE.items())
        for region, grids in quantity.conformance.items()
    }
