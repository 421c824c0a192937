"""Accepting several passages as one change."""

import pytest

from reader.review.services import redo_last, undo_last
from tests.factories import make_alignment

SENTENCES = [[f"Lamp {number} was lit." for number in range(5)]]


@pytest.fixture
def doubtful(owner):
    alignment = make_alignment(owner, SENTENCES, SENTENCES, [(1, 1, 0.1), (1, 1), (1, 1, 0.4), (1, 1), (1, 1, 0.4)])
    alignment.passages.filter(source_start=0).update(harm=1.8)
    return alignment


def state_of(alignment):
    return [list(rows.values_list("status", flat=True)) for rows in (alignment.passages, alignment.links)]


def test_the_minor_ones_are_one_change_that_can_be_undone(doubtful, owner, client_for):
    before = state_of(doubtful)
    page = client_for(owner).post(f"/review/accept/?book={doubtful.book_id}", {"minor": ""}, follow=True)
    after = state_of(doubtful)
    assert after == [["open", "resolved", "resolved"], [*["automatic"] * 2, "confirmed", "automatic", "confirmed"]]
    assert doubtful.changes.count() == 1 and "60% of what was expected" in page.text
    undo_last(owner)
    assert state_of(doubtful) == before
    redo_last(owner)
    assert state_of(doubtful) == after


def test_only_ticked_passages_of_ones_own_books_are_accepted(doubtful, owner, colleague, client_for):
    ticked = {"passage": [doubtful.passages.first().pk, "x"]}
    client_for(colleague).post("/review/accept/", ticked)
    assert not doubtful.changes.exists()
    client_for(owner).post("/review/accept/", ticked)
    assert state_of(doubtful)[0] == ["resolved", "open", "open"]
