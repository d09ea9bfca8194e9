"""One ensemble in any layout gives the same result or a refusal whose advice works."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.correlators.forms import CHOICES, advice_works, outcome, written

ANY = {name: st.sampled_from(values) for name, values in CHOICES.items()}
COMMON = ANY | {
    "count": st.sampled_from([6, 12, 16]),
    "noise": st.sampled_from([1e-5, 0.01]),
    "mass": st.sampled_from([0.4, 1.0]),
    "key": st.sampled_from([None, "word", "words", "numbers"]),
}


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    return tmp_path_factory.mktemp("layouts") / "file"


@settings(max_examples=100)
@given(st.fixed_dictionaries(ANY))
def test_never_another_number(path, form):
    source, values, options = written(form, path)
    found = outcome(source, values, options)
    assert found == "right" or advice_works(source, values, options, found), found


@given(st.fixed_dictionaries(COMMON))
def test_common_layouts_are_read(path, form):
    assert outcome(*written(form, path)) == "right"
