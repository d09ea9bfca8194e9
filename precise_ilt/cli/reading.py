"""The options that say what a file of a correlator holds."""

from precise_ilt.cli.parser import Parser

_OPTIONS = (
    ("key", "NAME", "which correlator, if FILE has several"),
    ("first-time", "T", "the time of the first slice, if FILE gives no times (default: 0)"),
    ("samples", "configurations|jackknife|bootstrap", "what they are (default: configurations)"),
    (
        "columns",
        "LIST",
        "from key, cfg, t, value, error and _; a last values or samples takes the rest",
    ),
    ("rows", "configurations|times", "FILE is a matrix, and this is what its rows are"),
    ("part", "real|imag", "of complex data"),
    ("covariance", "FILE", "of the means in 't C error' columns"),
)


def add_reading(parser: Parser) -> None:
    group = parser.add_argument_group("what FILE holds")
    for name, metavar, text in _OPTIONS:
        group.add_argument(f"--{name}", metavar=metavar, help=text)
    group.add_argument(
        "--bin", metavar="B", default=1, help="average B consecutive configurations; drop the rest"
    )
