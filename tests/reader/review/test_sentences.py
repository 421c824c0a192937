import pytest

from reader.library.models import Sentence
from reader.reading.models import Bookmark, Position
from reader.reading.positions import save_position
from reader.review import sentence_edits, services
from reader.words.models import SavedWord
from tests.factories import STORY_SOURCE, make_translation
from tests.reader.review.helpers import at, drawn, link_of, refusal, snapshot


@pytest.fixture
def german(aligned):
    """A second translation, one to one."""
    return make_translation(aligned.book, STORY_SOURCE)


def content(text, *marks):
    return {"text": text, "space_after": " ", "marks": [list(mark) for mark in marks]}


def test_a_split_keeps_marks_on_their_words():
    first, second = sentence_edits.split(
        content("So it ends. It goes on.", ("emphasis", 6, 14, ""), ("note", 11, 11, "1")), 12
    )
    assert first == content("So it ends.", ("emphasis", 6, 11, ""), ("note", 11, 11, "1"))
    assert second == content("It goes on.", ("emphasis", 0, 2, ""))
    assert sentence_edits.join(first, second)["marks"][-1] == ["emphasis", 12, 14, ""]


def test_a_split_needs_no_space():
    first, second = sentence_edits.split(content("雨だ。帰ろう。"), 3)
    assert (first["text"], first["space_after"], second["text"]) == ("雨だ。", "", "帰ろう。")


@pytest.mark.parametrize(
    ("whole", "offset"),
    [
        (content("Go on."), 0),
        (content("Go on."), 6),
        (content("Go on."), -2),
        (content("Go on."), 10**30),
        (content("Cafe\u0301 noir."), 4),
        (content("東京へ", ("ruby", 0, 2, "とうきょう")), 1),
    ],
)
def test_a_split_at_an_edge_or_inside_a_character_is_refused(whole, offset):
    assert refusal(sentence_edits.split, whole, offset).code == "bad_offset"


def test_splitting_the_original_keeps_every_translation_whole(editor, aligned, german):
    german.links.update(words=[])
    services.split_sentence(editor, *at(aligned, "source", "Marthe"), len("Marthe counted "))
    assert Sentence.objects.get(folded="the lamps on the quay.").position == at(aligned, "source", "Marthe")[1] + 15
    assert drawn(aligned).startswith("1:1 2:1 1:1 2:1 1:1")
    assert drawn(german).startswith("1:1 1:1 1:1 1:1 2:1 1:1")
    assert german.links.get(words__isnull=True) == link_of(german, "source", "Marthe")


def test_joining_the_original_merges_links_in_every_translation_and_undo_parts_them(editor, aligned, german):
    services.confirm_links(services.Editor(editor.user, german), link_of(german, "source", "Nobody").area)
    before = snapshot(aligned.book)
    services.join_sentences(editor, *at(aligned, "source", "The ferry left"))
    assert aligned.source.sentences.filter(text="The ferry left at six. Nobody waved.").exists()
    assert drawn(aligned).startswith("1:1 1:1 1:1")
    assert drawn(german).startswith("1:1 1:2* 1:1")
    services.undo_last(editor.user)
    assert snapshot(aligned.book) == before


def test_sentences_of_different_paragraphs_are_not_joined(editor, aligned):
    assert refusal(services.join_sentences, editor, *at(aligned, "source", "The gulls")).code == "end_of_paragraph"


def test_positions_and_bookmarks_follow_a_join_and_come_back_with_undo(editor, aligned, owner):
    first, second = (aligned.source.sentences.get(text__startswith=words) for words in ("Marthe", "There"))
    for sentence in (first, second):
        Bookmark.objects.create(user=owner, alignment=aligned, sentence=sentence)
    read_at = save_position(owner, aligned, second).updated_at

    services.join_sentences(editor, "source", first.position)
    assert [each.sentence for each in (*Bookmark.objects.all(), Position.objects.get())] == [first] * 3

    services.undo_last(owner)
    assert [each.sentence for each in (*Bookmark.objects.all(), Position.objects.get())] == [first, second, second]
    assert Position.objects.get().updated_at == read_at


def test_a_split_is_not_undone_under_a_later_correction_in_another_translation(editor, aligned, german, admin):
    services.split_sentence(editor, *at(aligned, "source", "Marthe"), 15)
    services.mark_unmatched(services.Editor(admin, german), *at(german, "source", "the lamps"))
    assert refusal(services.undo_last, editor.user).code == "superseded"
    services.undo_last(admin)
    services.undo_last(editor.user)
    assert drawn(german) == " ".join(["1:1"] * 10)


def test_saved_words_stay_on_their_words_through_splits_and_joins(editor, aligned, owner):
    sentence = aligned.source.sentences.get(text__startswith="Marthe")
    for start, end in [(0, 6), (19, 24)]:
        SavedWord.objects.create(user=owner, alignment=aligned, sentence=sentence, start=start, end=end)
    steps = [
        lambda: services.split_sentence(editor, "source", sentence.position, 19),
        lambda: services.join_sentences(editor, "source", sentence.position),
        lambda: services.undo_last(owner),
        lambda: services.undo_last(owner),
    ]
    for step in steps:
        step()
        assert [str(word) for word in SavedWord.objects.all()] == ["lamps", "Marthe"]
