"""The parametrised SQL, compared with filtering all rows in Python."""

from itertools import pairwise

import pytest
from django.forms import model_to_dict

from reader.library import sql
from reader.library.models import Link, Sentence
from tests.factories import make_story

PAST_THE_END = 10**15


@pytest.fixture(autouse=True)
def another_book(colleague):
    make_story(colleague)


def start_of(link):
    return link.source_start + link.target_start


@pytest.mark.parametrize("side", ["source", "target"])
def test_each_position_finds_the_link_that_holds_it(aligned, side):
    links = [link for link in aligned.links.all() if getattr(link, side)]
    for link in links:
        positions = getattr(link, side)
        assert sql.links_at(aligned, side, [positions[0], positions[-1]]) == [link]
    assert sql.links_at(aligned, side, [getattr(link, side).start for link in reversed(links)]) == links
    assert sql.links_at(aligned, side, []) == []


def test_links_have_the_same_fields_as_from_the_orm(aligned):
    for link, words in zip(aligned.links.all(), [None, [], [[0, 3, 0, 2, 95]]], strict=False):
        Link.objects.filter(pk=link.pk).update(words=words)
    expected = list(map(model_to_dict, aligned.links.all()))
    assert any(link["flags"] for link in expected)
    assert list(map(model_to_dict, sql.links_starting_in(aligned, range(PAST_THE_END)))) == expected
    assert list(map(model_to_dict, sql.links_overlapping(aligned, [range(PAST_THE_END)]))) == expected


def test_a_range_that_begins_inside_a_link_overlaps_it_but_does_not_hold_its_start(aligned):
    links = list(aligned.links.all())
    for link, following in pairwise(links):
        inside = range(start_of(link) + 1, start_of(following) + 1)
        assert sql.links_starting_in(aligned, inside) == [following]
        assert sql.links_overlapping(aligned, [inside]) == [link, following]
    ranges = [range(1, start_of(links[2])), range(start_of(links[4]), PAST_THE_END)]
    assert sql.links_overlapping(aligned, ranges) == links[:2] + links[4:]
    assert sql.links_overlapping(aligned, []) == []


def test_sentences_are_those_that_begin_in_the_ranges(aligned):
    Sentence.objects.filter(position=0).update(marks=[["emphasis", 0, 2, ""]])
    first, second, third, *rest = aligned.source.sentences.all()
    ranges = [range(third.position + 1, PAST_THE_END), range(second.position)]
    expected = [first, *rest]
    assert sql.sentence_rows(aligned.source, ranges) == [
        (s.pk, s.position, s.text, s.space_after, s.marks, s.block.position, s.block.kind, s.block.level)
        for s in expected
    ]
    found = sql.sentences_starting_in(aligned.source, ranges)
    assert list(map(model_to_dict, found)) == list(map(model_to_dict, expected))
    assert sql.sentence_rows(aligned.source, []) == sql.sentences_starting_in(aligned.source, []) == []
