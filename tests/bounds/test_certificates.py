import json
from fractions import Fraction

import pytest

from tests.bounds.made_up import solved


@pytest.fixture(scope="module")
def text(tmp_path_factory):
    path = tmp_path_factory.mktemp("proof") / "proof.json"
    solved(range(1, 6)).save_certificate(path)
    return path.read_text()


@pytest.fixture
def check(cli, tmp_path):
    def run(document):
        path = tmp_path / "proof.json"
        path.write_text(document if isinstance(document, str) else json.dumps(document))
        status, output, messages = cli("check", path)
        return status, output + messages

    return run


def changed(text, path, change):
    holder = document = json.loads(text)
    for key in path[:-1]:
        holder = holder[key]
    holder[path[-1]] = change(
        holder.get(path[-1]) if isinstance(holder, dict) else holder[path[-1]]
    )
    return document


def times(factor):
    return lambda cell: str(Fraction(cell) * Fraction(factor))


def test_a_certificate_is_proved_again(text, check):
    status, output = check(text)
    assert (status, output[:6]) == (0, "PASSED")


@pytest.mark.parametrize(
    ("path", "change"),
    [
        *(
            (("rows", 0, f"{end}_coefficients", 2), times(factor))
            for end in ("lower", "upper")
            for factor in ("0.999", "1.001")
        ),
        (("rows", 0, "upper_coefficients"), lambda _: None),
        (("rows", 0, "lower"), times("1.01")),
        (("rows", 0, "upper"), times("0.999")),
        (("rows", 0, "omega"), times("1.01")),
        (("mean", 1), times("1.001")),
        (("covariance", 2, 2), times(2)),
        (("chi2",), times("1.1")),
        (("sigma",), times("0.99")),
        (("kernel",), lambda _: "cauchy"),
        (("staggered",), lambda _: "yes"),
        (("no_fit_coefficients",), lambda _: ["-1", "0", "0", "0", "0"]),
        (("no_fit_coefficients",), lambda _: ["1", "0", "0", "0", "0"]),
        (("no_fit_coefficients",), lambda _: ["0"] * 5),
    ],
)
def test_a_spoilt_certificate_fails(text, check, path, change):
    status, output = check(changed(text, path, change))
    assert status == 1
    assert "FAILED" in output


@pytest.mark.parametrize(
    ("path", "value"),
    [
        (("covariance", 0, 0), "-1"),
        (("covariance", 0, 1), "1e-12"),
        (("covariance",), []),
        (("chi2",), "-1"),
        (("mean",), None),
        (("mean",), "12345"),
        (("mean", 0), 1.5),
        (("times", 1), "3"),
        (("kernel",), None),
        (("kernel",), "none"),
        (("sigma",), None),
        (("rows",), []),
        (("rows", 0, "upper"), "nan"),
        (("rows", 0, "upper"), "-inf"),
        (("rows", 0, "lower_coefficients"), ["1"]),
        (("version",), 2),
    ],
)
def test_a_malformed_certificate_is_refused(text, check, path, value):
    assert check(changed(text, path, lambda _: value))[0] == 2


def test_a_cut_or_two_faced_certificate_is_refused(text, check):
    assert check(text[: len(text) // 2])[0] == 2
    status, output = check(text.replace('"upper":', '"upper": "0", "upper":'))
    assert status == 2
    assert "twice" in output


@pytest.mark.parametrize(
    "hidden",
    ["exp(-((w-1.2345678)*10**9)**2)", "exp(-w/2)/10**300", "exp(-(w-5000)**2)/10**1000"],
    ids=["narrow spike", "slow tail", "far bump"],
)
def test_a_violation_that_no_grid_would_see(check, hidden):
    row = {"omega": "1", "lower": "-inf", "upper": "9"}
    row |= {"lower_coefficients": None, "upper_coefficients": ["1"]}
    document = {"format": "precise-ilt-certificate", "version": 1, "chi2": "1", "rows": [row]}
    document |= {"times": ["1"], "mean": ["1"], "covariance": [["1"]]}
    assert check(document | {"kernel": "exp(-2*w)/2"})[0] == 0
    assert check(document | {"kernel": f"exp(-2*w)/2 + {hidden}"})[0] == 1


def test_a_missing_field_is_named(text, check):
    document = json.loads(text) | {"version": 1.0}
    del document["kernel"]
    status, message = check(document)
    assert status == 2 and "lacks the field 'kernel'" in message
