"""Cutting a table into blocks, and putting it together from blocks that were cut in any way."""

import hashlib
import io
import itertools
import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from precise_ilt.tables.blocks import Block
from precise_ilt.tables.request import Request
from precise_ilt.tables.run import Schedule
from precise_ilt.tables.store import BlockStore
from precise_ilt.tables.tiling import choose

shapes = st.lists(st.integers(1, 5), min_size=1, max_size=4).map(tuple)


def points(*blocks):
    return [point for block in blocks for point in itertools.product(*block.sides)]


def whole(shape):
    return Block(tuple(map(range, shape)))


def lines(its_points):
    return "".join(f"{point}\n" for point in its_points)


def side(data, length):
    start = data.draw(st.integers(0, length - 1))
    return range(start, data.draw(st.integers(start + 1, length)))


def write_as_released(file, shape, outer, inner):
    """A record as docs/formats.md of the first release has it. Gives its points."""
    others = points(whole(shape[1:]))
    its_points = [(i, *others[j]) for i in outer for j in inner]
    rows = lines(its_points).encode()
    place = f"{outer.start} {outer.stop} {inner.start} {inner.stop}"
    title = file.getvalue().splitlines(keepends=True)[0]
    digest = hashlib.sha256(title + place.encode() + b"\n" + rows).hexdigest()
    file.seek(0, 2)
    file.write(f"\n# block {place} {len(rows)} {digest}\n".encode() + rows)
    return its_points


@given(shapes, st.integers(1, 30), st.integers(1, 7), st.floats(0.1, 100), st.floats(0, 1))
def test_blocks_hold_each_row_once(shape, most_rows, jobs, seconds, waste):
    def cost(sides):
        return sides[0] + math.prod(sides)

    tiling = choose(shape, cost, most_rows, jobs, seconds, waste)
    blocks = tiling.blocks()
    assert sorted(points(*blocks)) == points(whole(shape))
    assert max(block.size for block in blocks) <= most_rows
    assert tiling.seconds() == sum(cost([*map(len, block.sides)]) for block in blocks)


@given(shapes, st.integers(1, 30), st.data())
def test_a_run_goes_on_from_blocks_of_any_shape(shape, most_rows, data):
    file, kept = io.BytesIO(), set()
    earlier = BlockStore(file, shape, "f")
    for released in data.draw(st.lists(st.booleans(), max_size=4)):
        if released:
            sides = side(data, shape[0]), side(data, math.prod(shape[1:]))
            kept.update(write_as_released(file, shape, *sides))
        else:
            block = Block(tuple(side(data, length) for length in shape))
            earlier.add(block, lines(points(block)).encode())
            kept.update(points(block))
    store = BlockStore(file, shape, "f")
    missing = store.missing(choose(shape, math.prod, most_rows).blocks())
    assert sorted(points(*missing)) == [x for x in points(whole(shape)) if x not in kept]
    for block in reversed(missing):
        store.add(block, lines(points(block)).encode())
    assert "".join(store) == lines(points(whole(shape)))


@pytest.mark.parametrize("axis", range(3))
def test_the_cut_goes_where_nothing_is_repeated(axis):
    def cost(sides):
        return sides[axis] * (1000 + math.prod(sides) / sides[axis])

    tiling = choose((24, 24, 24), cost, 10**6, jobs=2)
    assert tiling.parts[axis] == math.prod(tiling.parts)
    assert tiling.parts[axis] % 2 == 0


def test_short_blocks_are_not_bought_with_shared_work():
    def parts(shared):
        return choose((960,), lambda x: shared + x[0], 10**6, seconds=10, waste=0.03).parts

    assert (parts(0), parts(9), parts(100)) == ((96,), (4,), (1,))


def test_two_processes_do_not_both_run_one_long_solve():
    def parts(shared):
        return choose((100,), lambda x: shared + x[0], 10**6, jobs=2).parts

    assert (parts(100), parts(2000)) == ((2,), (1,))


def test_a_lattice_table_keeps_its_times_together(tmp_path):
    grids = {"t": "1:256", "omega": "0.01:3:0.01", "alpha": "1e-6,1e-10"}
    request = Request.parse("lattice-coefficients", grids, 60)
    alone, two, resumed = (
        schedule.blocks(request)
        for schedule in (Schedule(), Schedule(jobs=2), Schedule(leftovers=tmp_path))
    )
    assert len(two) in (4, 6)
    assert len(resumed) <= len(alone) + 1
    assert {block.sides[::2] for block in alone + two + resumed} == {(range(256), range(2))}
