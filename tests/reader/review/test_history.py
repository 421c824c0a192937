"""Decisions, undo and redo, and two people at once."""

import threading

import pytest
from django.db import connection

from reader.errors import Refused
from reader.library.numbering import read_numberings
from reader.library.services.links import swap_links
from reader.library.services.passages import report_link
from reader.review import services
from reader.review.services import Editor
from tests.factories import STORY_SHAPES, STORY_SOURCE, make_result, make_translation
from tests.reader.review.helpers import at, drawn, link_of, refusal


def realign_as(alignment, shapes):
    swap_links(alignment, make_result(shapes), read_numberings(alignment), "crf")


def statuses(alignment):
    return [passage.status for passage in alignment.passages.all()]


def test_accepting_confirms_and_resolves_reports_of_the_same_pair(owner, colleague, aligned, doubtful):
    report_link(colleague, link_of(aligned, "source", "There"))
    services.accept_passage(Editor(owner, aligned, passage=doubtful))
    assert drawn(aligned).startswith("1:1 2:1 1:1 1:1 1:1+")
    assert link_of(aligned, "source", "There").flags == []
    assert statuses(aligned) == ["resolved", "resolved", "open", "open"]
    services.undo_last(owner)
    assert statuses(aligned) == ["open"] * 4
    assert link_of(aligned, "source", "There").confidence == 0.3


def test_a_skip_is_undone_even_after_a_realignment(owner, aligned, doubtful):
    services.skip_passage(Editor(owner, aligned, passage=doubtful))
    realign_as(aligned, STORY_SHAPES)
    assert statuses(aligned) == ["skipped", "open", "open"]
    services.undo_last(owner)
    assert statuses(aligned) == ["open"] * 3


def test_undo_and_redo_walk_a_stack_that_a_new_change_cuts_short(editor, owner, aligned):
    states = [drawn(aligned)]
    for _ in range(2):
        services.merge_links(editor, "source", 0, "next")
        states.append(drawn(aligned))
    for step, state in [
        (services.undo_last, 1),
        (services.undo_last, 0),
        (services.redo_last, 1),
        (services.redo_last, 2),
    ]:
        step(owner)
        assert drawn(aligned) == states[state]
    services.undo_last(owner)
    services.mark_unmatched(editor, *at(aligned, "source", "A dog"))
    assert refusal(services.redo_last, owner).code == "nothing_to_redo"


def test_undo_takes_back_ones_own_change_and_not_a_colleagues(editor, owner, admin, aligned):
    services.merge_links(editor, "source", 0, "next")
    services.merge_links(Editor(admin, aligned), *at(aligned, "source", "A dog"), "next")
    services.undo_last(owner)
    assert drawn(aligned) == "1:1 2:1 1:1 1:1 1:1 1:1 1:1 1:0 1:2*"
    assert refusal(services.undo_last, owner).code == "nothing_to_undo"


def test_undo_never_overwrites_a_later_decision(editor, owner, admin, aligned):
    services.merge_links(editor, "source", 0, "next")
    services.merge_links(Editor(admin, aligned), "source", 0, "next")
    assert "admin merged two links" in str(refusal(services.undo_last, owner))
    assert drawn(aligned).startswith("4:3* ")


def test_undo_is_sound_after_a_realignment_moved_the_links_around_it(editor, owner, aligned):
    services.mark_unmatched(editor, *at(aligned, "source", "The gulls"))
    realign_as(aligned, [(1, 1), (2, 1), (1, 0), (1, 2), (1, 1), (1, 1), (1, 1), (2, 2)])
    services.undo_last(owner)
    assert drawn(aligned) == "1:1 2:1 1:1 1:1 1:1 1:1 1:1 2:2"
    assert link_of(aligned, "source", "Marthe").flags == ["doubtful"]


def test_a_change_is_undone_only_once(editor, owner, admin):
    change = services.merge_links(editor, "source", 0, "next")
    reversal = services.undo_change(admin, change)
    assert str(reversal) == "admin undid “merged two links”"
    assert refusal(services.undo_change, owner, change).code == "conflict"
    assert refusal(services.undo_change, owner, reversal).code == "not_reversible"


def test_the_second_editor_of_a_passage_is_told_who_changed_what(owner, admin, aligned, doubtful):
    second = Editor(owner, aligned, aligned.revision, doubtful)
    services.merge_links(Editor(admin, aligned), *at(aligned, "source", "There"), "previous")
    theirs = drawn(aligned)
    for told in refusal(services.accept_passage, second), refusal(services.merge_links, second, "source", 0, "next"):
        assert (told.code, "admin merged two links" in str(told)) == ("conflict", True)
    assert drawn(aligned) == theirs


def test_edits_of_different_passages_do_not_conflict(owner, admin, aligned, doubtful):
    second = Editor(owner, aligned, aligned.revision, doubtful)
    services.merge_links(Editor(admin, aligned), "source", 0, "next")
    services.accept_passage(second)
    assert drawn(aligned).startswith("3:2* 1:1 1:1 1:1+")


def test_a_realignment_or_a_recut_through_another_translation_is_a_conflict_too(owner, admin, aligned):
    german = make_translation(aligned.book, STORY_SOURCE)
    area = link_of(aligned, "source", "Marthe").area
    looking = Editor(owner, aligned, aligned.revision)
    services.split_sentence(Editor(admin, german), *at(german, "source", "Marthe"), 7)
    assert "admin split a sentence" in str(refusal(services.confirm_links, looking, area))

    looking = Editor(owner, aligned, aligned.revision)
    realign_as(aligned, [(11, 9)])
    assert "re-aligned" in str(refusal(services.confirm_links, looking, area))


@pytest.mark.django_db(transaction=True)
def test_of_two_edits_at_the_same_moment_exactly_one_lands(owner, admin, aligned):
    outcomes, start = [], threading.Barrier(2)

    def merge(editor):
        start.wait()
        try:
            outcomes.append(services.merge_links(editor, "source", 0, "next").action)
        except Refused as refused:
            outcomes.append(refused.code)
        finally:
            connection.close()

    editors = [Editor(user, aligned.book.alignments.get(), aligned.revision) for user in (owner, admin)]
    threads = [threading.Thread(target=merge, args=[editor]) for editor in editors]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert sorted(outcomes) == ["conflict", "merge"]
    assert drawn(aligned).startswith("3:2* 1:1 ")
