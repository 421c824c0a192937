import pytest

from alignment import AlignmentError, Link, Text, align, study_passage
from alignment.types import covers_in_order
from tests.alignment.invented import as_gold, invent

LINKS = invent(400)
PASSAGE = as_gold(LINKS[100:108])


@pytest.fixture(scope="module")
def memory():
    book = as_gold(LINKS)
    return align(book.source, book.target).memory


def test_a_passage_is_aligned_from_its_books_memory(memory):
    study = study_passage(PASSAGE.source, PASSAGE.target, memory=memory)
    assert tuple((tuple(link.source), tuple(link.target)) for link in study.best) == PASSAGE.links


def test_alternatives_are_distinct_whole_and_best_first(memory):
    alternatives = study_passage(PASSAGE.source, PASSAGE.target, memory=memory, count=4).alternatives
    chances = [alternative.probability for alternative in alternatives]
    assert len({alternative.links for alternative in alternatives}) == 4
    assert chances == sorted(chances, reverse=True)
    assert 0.5 < sum(chances) <= 1 + 1e-9
    for alternative in alternatives:
        assert covers_in_order(alternative.links, len(PASSAGE.source.sentences), len(PASSAGE.target.sentences))


def test_cells_are_high_where_sentences_share_a_link(memory):
    cells = study_passage(PASSAGE.source, PASSAGE.target, memory=memory).cells()
    expected = {(i, j) for source, target in PASSAGE.links for i in source for j in target}
    assert set(zip(*(cells > 0.5).nonzero(), strict=True)) == expected


@pytest.mark.parametrize("together", [(0, 0), (3, 350), (399, 2), (200, 190)])
def test_any_two_sentences_can_be_forced_together(memory, together):
    book = as_gold(LINKS)
    study = study_passage(book.source, book.target, memory=memory, together=together)
    assert any(together[0] in link.source and together[1] in link.target for link in study.best)
    assert covers_in_order(study.best, len(book.source.sentences), len(book.target.sentences))


def test_together_cannot_cross_a_fixed_link():
    with pytest.raises(AlignmentError, match="confirmed link"):
        study_passage(PASSAGE.source, PASSAGE.target, fixed=[Link(range(2, 3), range(2, 3))], together=(0, 5))


@pytest.mark.parametrize("memory", [b"", b"not an archive", b"PK\x03\x04cut short"])
def test_a_missing_or_unreadable_memory_is_done_without(memory):
    best = study_passage(PASSAGE.source, PASSAGE.target, memory=memory).best
    assert covers_in_order(best, len(PASSAGE.source.sentences), len(PASSAGE.target.sentences))


def test_a_passage_with_one_side_has_one_alignment():
    study = study_passage(Text(["A.", "B."]), Text([]))
    assert [(len(each.links), each.probability) for each in study.alternatives] == [(2, 1.0)]
