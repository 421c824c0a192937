import pytest

from reader.library.areas import Area
from reader.review import services
from tests.factories import make_alignment
from tests.reader.review.helpers import at, drawn, link_of, refusal, snapshot

SOURCE = [["Ann rose.", "Ben slept.", "Cal ate.", "Dan left.", "Eve sang."]]
TARGET = [["Anne se leva.", "Benoît dormit.", "Calixte mangea.", "Daniel partit."]]
START = "1:1 3:2 1:1"


@pytest.fixture
def aligned(owner):
    return make_alignment(owner, SOURCE, TARGET, [(1, 1), (3, 2, 0.3), (1, 1)])


@pytest.mark.slow
@pytest.mark.parametrize(
    ("action", "side", "opening", "more", "expected"),
    [
        (services.merge_links, "source", "Cal", ["previous"], "4:3* 1:1"),
        (services.merge_links, "target", "Ben", ["next"], "1:1 4:3*"),
        (services.move_sentence, "source", "Ben", ["previous"], "2:1* 2:2* 1:1"),
        (services.move_sentence, "source", "Cal", ["next"], "1:1 1:2* 3:1*"),
        (services.move_sentence, "target", "Cal", ["next"], "1:1 3:1* 1:2*"),
        (services.move_sentence, "source", "Ann", ["next"], "0:1 4:2* 1:1"),
        (services.split_link, "source", "Dan", [], "1:1 2:1* 1:1* 1:1"),
        (services.split_link, "source", "Ben", [], "1:1 1:1* 2:1* 1:1"),
        (services.split_link, "target", "Cal", [], "1:1 1:1* 2:1* 1:1"),
        (services.split_link, "source", "Ann", [], "1:0* 0:1* 3:2 1:1"),
        (services.mark_unmatched, "source", "Ben", [], "1:1 1:0* 2:2* 1:1"),
        (services.mark_unmatched, "source", "Cal", [], "1:1 1:1* 1:0* 1:1* 1:1"),
        (services.mark_unmatched, "target", "Cal", [], "1:1 3:1* 0:1* 1:1"),
        (services.mark_unmatched, "source", "Eve", [], "1:1 3:2 1:0* 0:1"),
    ],
)
def test_an_edit_reshapes_links_and_undo_restores_them(editor, aligned, action, side, opening, more, expected):
    before = snapshot(aligned.book)
    action(editor, *at(aligned, side, opening), *more)
    assert drawn(aligned) == expected
    services.undo_last(editor.user)
    assert snapshot(aligned.book) == before


def test_a_link_splits_where_both_sides_are_named(editor, aligned):
    services.split_link(editor, *at(aligned, "source", "Ben"), at(aligned, "target", "Cal")[1])
    assert drawn(aligned) == "1:1 0:1* 3:1* 1:1"


def test_a_run_of_sentences_has_no_counterpart_across_links(editor, aligned):
    services.mark_unmatched(editor, *at(aligned, "source", "Eve"), at(aligned, "source", "Dan")[1])
    assert drawn(aligned) == "1:1 2:2* 1:0* 1:0* 0:1"


def test_what_an_edit_leaves_alone_joins_the_queue_until_it_is_undone(editor, aligned):
    services.mark_unmatched(editor, *at(aligned, "source", "Eve"))
    assert aligned.passages.last().target == link_of(aligned, "target", "Dan").target
    assert aligned.passages.filter(status="open").count() == 2
    services.undo_last(editor.user)
    assert aligned.passages.count() == 1


def test_word_links_are_dropped_only_where_the_sentences_changed(editor, aligned):
    words = [[0, 3, 0, 3, 100]]
    aligned.links.update(words=words)
    services.confirm_links(editor, link_of(aligned, "source", "Ann").area)
    services.split_link(editor, *at(aligned, "source", "Dan"))
    assert [link.words for link in aligned.links.all()] == [words, None, None, words]


def test_links_that_are_set_inside_a_link_leave_its_rest_in_doubt(editor, aligned):
    source, target = (at(aligned, side, "Cal")[1] for side in ("source", "target"))
    services.set_links(editor, [Area(source, at(aligned, "source", "Dan")[1], target, at(aligned, "target", "Dan")[1])])
    assert drawn(aligned) == "1:1 1:1 1:1* 1:0 1:1"


def test_links_that_are_set_do_not_break_up_a_reviewed_link(editor, aligned):
    middle = link_of(aligned, "source", "Ben").area
    services.confirm_links(editor, middle)
    part = middle._replace(source_end=at(aligned, "source", "Dan")[1])
    assert refusal(services.set_links, editor, [part]).code == "crosses_reviewed"


@pytest.mark.parametrize(
    ("action", "arguments", "code"),
    [
        (services.merge_links, ["source", 0, "previous"], "no_neighbour"),
        (services.move_sentence, ["source", 40, "next"], "no_neighbour"),
        (services.merge_links, ["source", 1, "next"], "unknown_sentence"),
        (services.merge_links, ["target", -1, "next"], "unknown_sentence"),
        (services.mark_unmatched, ["source", 0, 10**30], "unknown_sentence"),
        (services.split_link, ["source", 10, 0], "outside_link"),
        (services.confirm_links, [Area(5, 5, 5, 5)], "unknown_area"),
        (services.confirm_links, [Area(0, 10**30, 0, 5)], "unknown_area"),
        (services.set_links, [[]], "broken_links"),
        (services.set_links, [[Area(0, 3, 0, 14)]], "broken_links"),
        (services.set_links, [[Area(0, 10, 0, 14), Area(21, 30, 14, 29)]], "broken_links"),
        (services.accept_passage, [], "unknown_passage"),
    ],
)
def test_an_impossible_edit_is_refused_and_changes_nothing(editor, aligned, action, arguments, code):
    assert refusal(action, editor, *arguments).code == code
    assert drawn(aligned) == START
    assert not aligned.changes.exists()


def test_someone_without_rights_is_refused_by_the_services_too(aligned, colleague):
    editor = services.Editor(colleague, aligned)
    assert refusal(services.merge_links, editor, "source", 0, "next").code == "forbidden"
