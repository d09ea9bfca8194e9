"""argparse, made to take negative grids, to refuse repeats and to fail with one line."""

import argparse
import re
from collections.abc import Sequence
from itertools import pairwise
from pathlib import Path
from typing import Any, NoReturn

from precise_ilt.catalogue.quantity import CATALOGUE
from precise_ilt.errors import InputError, excerpt, unknown

_NEGATIVE = re.compile(r"-(\d|\.\d|inf|nan)", re.IGNORECASE)
_YES_OR_NO = re.compile(r"(yes|no|true|false|[01])(,\w+)*", re.IGNORECASE)
_PARAMETER = "parameter "


class _Once(argparse.Action):
    def __call__(self, _: Any, namespace: Any, value: Any, option: str | None = None) -> None:
        if getattr(namespace, self.dest) is not self.default:
            raise InputError(f"{option} is given twice; give it once (a list is written a,b,c)")
        setattr(namespace, self.dest, value)


class Parser(argparse.ArgumentParser):
    """The options of one command."""

    def __init__(self, command: str, description: str, epilog: str) -> None:
        super().__init__(
            prog=f"precise-ilt {command}",
            description=description,
            epilog=epilog.replace("%", "%%"),
            formatter_class=argparse.RawDescriptionHelpFormatter,
            allow_abbrev=False,
        )
        self.register("action", None, _Once)

    def add_output(self) -> None:
        self.add_argument(
            "-o",
            "--output",
            metavar="FILE",
            type=lambda text: None if text == "-" else Path(text),
            help="replace this file, once all has gone well (default: standard output)",
        )

    def add_parameters(self) -> None:
        """An option for each parameter of any quantity; `parameters` collects those given."""
        labels = {p.label for quantity in CATALOGUE.values() for p in quantity.parameters.values()}
        for label in sorted(labels):
            self.add_argument(f"--{label}", dest=_PARAMETER + label, help=argparse.SUPPRESS)

    def parse(self, words: Sequence[str]) -> argparse.Namespace:
        joined: list[str] = []
        for word in words:
            if joined and self._is_signed_value(joined[-1], word):
                joined[-1] += f"={word}"
            else:
                joined.append(word)
        joined = [
            f"{word}=yes" if word == "--staggered" and not _YES_OR_NO.fullmatch(following) else word
            for word, following in pairwise([*joined, ""])
        ]
        options, extra = self.parse_known_args(joined)
        if extra and extra[0].startswith("--"):
            known = (option for option in self._option_string_actions if option.startswith("--"))
            raise unknown("option", extra[0].partition("=")[0], known)
        if extra:
            self.error(f"{excerpt(extra[0])} is unexpected; a list is written a,b,c without spaces")
        return options

    def _is_signed_value(self, option: str, word: str) -> bool:
        """argparse would take it for an option."""
        if option == "--kernel":
            return bool(re.match(r"-[^-]", word)) and word not in self._option_string_actions
        return bool(_NEGATIVE.match(word) and re.fullmatch(r"--[\w-]+", option))

    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message} (see {self.prog} --help)")


def parameters(options: argparse.Namespace) -> dict[str, str]:
    return {
        key.removeprefix(_PARAMETER): value
        for key, value in vars(options).items()
        if key.startswith(_PARAMETER) and value is not None
    }
