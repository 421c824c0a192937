from reader.library import queries
from tests.factories import STORY_SHAPES, shapes_of


def test_a_stored_book_has_the_links_it_was_given(aligned):
    assert shapes_of(aligned) == [shape[:2] for shape in STORY_SHAPES]
    assert [passage.reason for passage in aligned.passages.all()] == ["doubtful", "source_only", "target_only"]


def test_every_sentence_finds_its_link_on_either_side(aligned):
    for side in ("source", "target"):
        for sentence in aligned.edition(side).sentences.all():
            assert sentence.position in getattr(queries.link_at(aligned, side, sentence.position), side)


def test_neighbouring_ranges_share_no_link_and_miss_none(aligned):
    for side in ("source", "target"):
        chapters = aligned.edition(side).chapters.all()
        by_chapter = [queries.links_in(aligned, side, range(chapter.start, chapter.end)) for chapter in chapters]
        assert [link for links in by_chapter for link in links] == list(aligned.links.all())
