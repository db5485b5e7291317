"""Any text gives a value or a short ValueError, and a value that is shown reads back the same."""

import contextlib
import time

import btft
import pytest
from btft_book.parameters.files import read_file
from btft_book.parameters.vocabulary import RECORD_KEYS, VOCABULARY, read_parameters, show_value
from hypothesis import given, settings
from hypothesis import strategies as st

NAMES = st.sampled_from(list(VOCABULARY))
SCRAPS = [*"0159.,;e-+_ ()[]{}'\"^⁵τ−٣\n", "tau10", "fixed", "own", "none", "inf", "1,0,0;1,1,0"]
MARKUP = [*VOCABULARY, *RECORD_KEYS, *SCRAPS, ": ", "- ", "? ", "&a ", "*a", "!!", "#", "//", "/*"]
MARKUP += ["*/", "---", "%", "|", "\\U", "\r", "\0", "<<"]


def texts(scraps):
    """Near misses, arbitrary text, and the long repeats on which a pattern can backtrack."""
    mixed = st.lists(st.sampled_from(scraps), max_size=12).map("".join)
    repeats = st.builds(lambda a, b, c: a + (b * 9000)[:9000] + c, mixed, mixed, mixed)
    return mixed | st.text() | repeats


@contextlib.contextmanager
def answered_at_once():
    start = time.thread_time()  # which a busy machine does not stretch
    try:
        yield
    except ValueError as error:
        assert len(str(error)) < 1000
    assert time.thread_time() - start < 2


def read(name, typed):
    return read_parameters([(name, typed)])[name]


@settings(max_examples=300)
@given(NAMES, st.recursive(texts(SCRAPS), lambda inner: st.lists(inner, max_size=8), max_leaves=8))
def test_any_value(name, typed):
    found = []
    with answered_at_once():
        found.append(read(name, typed))
    assert [read(name, show_value(value)) for value in found] == found


@settings(max_examples=150)
@given(texts(SCRAPS))
def test_any_rule(text):
    with answered_at_once():
        assert len(btft.Game(text).transitions) == 8
    with answered_at_once():
        assert read("rules", text)


@settings(max_examples=200)
@given(
    st.binary()
    | st.builds(str.encode, texts(MARKUP), st.sampled_from(["utf-8", "utf-16"]))
    | st.builds(lambda name, text: f"{name}: {text}".encode(), NAMES, texts(MARKUP))
)
def test_any_file(tmp_path_factory, content):
    path = tmp_path_factory.getbasetemp() / "any.yml"
    path.write_bytes(content)
    with answered_at_once():
        assert set(read_file(path).values) <= set(VOCABULARY)


@pytest.mark.parametrize(
    ("name", "values"),
    [
        ("r1", st.floats(-1e9, 1e9)),
        ("start", st.floats(0, 1)),
        ("seed", st.integers(0, 2**64 - 1)),
        ("trials", st.none() | st.integers(1, 10**10)),
    ],
)
@given(data=st.data())
def test_a_shown_number_reads_back(name, values, data):
    value = data.draw(values)
    assert read(name, show_value(value)) == value


@given(st.lists(st.tuples(*[st.floats(0, 1)] * 8), min_size=1, max_size=4, unique=True))
def test_shown_rules_read_back(vectors):
    rules = read("rules", vectors)
    assert read("rules", show_value(rules)) == rules
    assert [btft.Game(rule).tau for rule in rules] == vectors
