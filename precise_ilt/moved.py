"""Where the modules are now that pickles of earlier releases name."""

import importlib
import sys

_SUBJECTS = "coefficients", "deltas", "hilbert", "least_squares", "mellin", "metrics", "models"
_MOVED = {
    "tables.results": "arithmetic.certified",
    "tables.quantity": "catalogue.quantity",
    "tables.catalogue": "quantities",
    "tables.catalogue.bounds": "quantities.systematics",
    **{f"tables.catalogue.{name}": f"quantities.{name}" for name in _SUBJECTS},
}


def keep_old_names() -> None:
    for old, new in _MOVED.items():
        sys.modules[f"precise_ilt.{old}"] = importlib.import_module(f"precise_ilt.{new}")
