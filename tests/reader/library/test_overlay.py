import pytest
from hypothesis import given, settings, strategies as st

from alignment.types import Flag, Link, covers_in_order
from reader.library.numbering import Numbering, Numberings
from reader.library.overlay import overlay
from tests.factories import make_result

SHAPES = st.lists(st.sampled_from([(1, 1), (1, 1), (2, 1), (1, 3), (1, 0), (0, 1)]), max_size=12)


def numbered(source, target):
    return Numberings(Numbering(source), Numbering(target))


def evenly(links):
    return numbered(*(list(range(0, 10 * side.stop + 1, 10)) for side in (links[-1].source, links[-1].target)))


@st.composite
def recut(draw, bounds):
    """The same text after any splits and joins."""
    return sorted({0, bounds[-1], *draw(st.sets(st.sampled_from(range(0, bounds[-1], 5))))})


@st.composite
def decisions(draw, now):
    count = draw(st.integers(0, 6))
    corners = zip(
        *(
            sorted(draw(st.lists(st.integers(0, len(side.bounds) - 1), min_size=2 * count, max_size=2 * count)))
            for side in (now.source, now.target)
        ),
        strict=True,
    )
    pairs = zip(corners, corners, strict=True)
    return [Link(range(a[0], b[0]), range(a[1], b[1])) for a, b in pairs if a != b]


@pytest.mark.slow
@settings(derandomize=True, deadline=None, max_examples=300)
@given(SHAPES, st.data())
def test_any_decisions_and_recutting_leave_a_cover_that_keeps_the_decisions(shapes, data):
    proposed = make_result([(1, 1), *shapes]).links
    then = evenly(proposed)
    now = data.draw(st.just(then) | st.builds(numbered, recut(then.source.bounds), recut(then.target.bounds)))
    kept = data.draw(decisions(now))

    links = overlay(proposed, then, kept, now)

    assert covers_in_order(links, len(now.source.bounds) - 1, len(now.target.bounds) - 1)
    assert [link for link in links if link.confidence == 1] == kept
    engines = [then.place(link) for link in proposed]
    for link in links:
        if link not in kept:
            assert (link.confidence == 0.99) == (now.place(link) in engines)


def test_only_the_neighbours_of_a_decision_that_disagrees_become_doubtful():
    proposed = make_result([(1, 1)] * 5).links
    links = overlay(proposed, evenly(proposed), [Link(range(1, 3), range(1, 2))], evenly(proposed))
    assert [(len(link.source), len(link.target), link.flags) for link in links] == [
        (1, 1, ()),
        (2, 1, ()),
        (0, 1, (Flag.DOUBTFUL,)),
        (1, 1, ()),
        (1, 1, ()),
    ]
