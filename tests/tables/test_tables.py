import hashlib
import io
import itertools
import json
import pickle
import random
from fractions import Fraction
from importlib.resources import files

import jsonschema
import pandas as pd
import pytest

import precise_ilt as ilt
from precise_ilt.catalogue.evaluators import on_product
from precise_ilt.tables import request
from tests.helpers import ROOT

GRIDS = {"t": "1:5", "omega": "1/3,0.5,3", "alpha": "1e-8,7"}


@pytest.fixture(scope="module")
def small():
    return ilt.table(ilt.lattice_coefficients, digits=20, **GRIDS)


def test_rows_are_the_product_and_equal_single_values(small):
    omegas, alphas = [Fraction(1, 3), Fraction(1, 2), 3], [Fraction(1, 10**8), 7]
    points = list(itertools.product(range(1, 6), omegas, alphas))
    assert [(row.t, row["omega"], row.alpha) for row in small] == points
    assert small.values == [ilt.lattice_coefficients(*point, digits=20) for point in points]
    assert small[-1].value == small[-2:][1]["value"] == small.values[-1]


@pytest.mark.parametrize("rows", [1, 4, 7, 13])
def test_blocks_do_not_change_a_byte(small, monkeypatch, rows):
    monkeypatch.setattr(request, "_BLOCK_ROWS", rows)
    again = ilt.table("lattice_coefficients", digits=20, **dict(reversed(GRIDS.items())))
    assert again.to_csv() == small.to_csv()


def test_dense_rows_share_one_product_and_scattered_rows_do_not_fill_it():
    sizes = []

    def sums(xs, ys, *, bits):
        sizes.append(len(xs) * len(ys))
        return [[1000 * x + y for y in ys] for x in xs]

    dense = [{"x": x, "y": y} for x in range(100) for y in range(100)]
    random.Random(0).shuffle(dense)
    scattered = [{"x": x, "y": 7 * x % 1000} for x in range(1000)]
    for rows, most_products, most_entries in (dense[:9000], 1, 10**4), (scattered, 64, 10**5):
        sizes.clear()
        assert on_product(sums, "x", "y")(rows, 10) == [1000 * r["x"] + r["y"] for r in rows]
        assert len(sizes) <= most_products
        assert sum(sizes) <= most_entries


def test_csv(small):
    lines = small.to_csv().splitlines(keepends=True)
    assert lines[6] == "t,omega,alpha,value,radius\n"
    assert lines[7].startswith("1,1/3,1e-8,")
    assert lines[5] == f"# sha256: {hashlib.sha256(''.join(lines[7:]).encode()).hexdigest()}\n"
    frame = pd.read_csv(io.StringIO(small.to_csv()), comment="#")
    assert list(frame.value) == pytest.approx([float(x) for x in small.values], rel=1e-14)
    assert list(frame.radius) == pytest.approx([x.radius for x in small.values], rel=1e-14, abs=0)


def test_json_follows_the_published_schema(small):
    schema = json.loads(files("precise_ilt.tables").joinpath("table.schema.json").read_text())
    document = json.loads(small.to_json())
    jsonschema.validate(document, schema)
    document["rows"][0]["value"] = 1.5
    with pytest.raises(jsonschema.ValidationError):
        jsonschema.validate(document, schema)


@pytest.mark.parametrize("name", ["g.csv", "g.json"])
@pytest.mark.parametrize("encoding", ["ascii", "utf-8-sig", "utf-16", "utf-16-be"])
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_tables_read_back_as_people_save_them(small, tmp_path, name, encoding, newline):
    path = tmp_path / name
    small.save(path)
    path.write_bytes((path.read_text() + "\n").replace("\n", newline).encode(encoding))
    assert ilt.read_table(path) == small == pickle.loads(pickle.dumps(small))


@pytest.mark.parametrize("name", ["version-1.csv", "version-1.json"])
def test_stored_tables_still_open(name):
    stored = ilt.read_table(ROOT / "tests" / "data" / name)
    assert stored.values == [ilt.lattice_coefficients(t, "0.5", "1e-8") for t in (1, 2, 3)]


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda text: text.replace("\n1,", "\n2,", 1), "hash"),
        (lambda text: text[: text.rindex("\n5,") + 1], "hash"),
        (lambda text: text[:-12], "line 37"),
        (lambda text: text.replace("version: 1", "version: 9"), "upgrade"),
        (lambda text: text.replace("digits: 20", "digits: 30"), "30 digits"),
        (lambda text: text.replace("t,omega", "omega,t"), "header"),
        (lambda text: text[text.index("t,omega") :], "not a table written by"),
        (lambda text: "", "not a table written by"),
        (lambda text: '{"format": ', "JSON is damaged"),
        (lambda text: '{"rows": 3}', "must be lists"),
        (lambda text: "\0\0\1", "not a text file"),
    ],
)
def test_a_damaged_table_is_refused_with_the_cause(small, tmp_path, damage, message):
    path = tmp_path / "g.csv"
    path.write_text(damage(small.to_csv()))
    with pytest.raises(ilt.InputError, match=message):
        ilt.read_table(path)


def test_a_condition_broken_inside_a_long_grid_is_caught():
    times = [*range(1, 15_000), "1.5", *range(1, 15_000)]
    with pytest.raises(ilt.InputError, match="t must be a whole multiple"):
        ilt.table(ilt.lattice_coefficients, t=times, omega=1, alpha=1)
