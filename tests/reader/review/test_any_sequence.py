"""Any sequence of edits, undos and re-alignments keeps the links in order and loses no text.

Set DATABASE_URL to run it on PostgreSQL, and REVIEW_EXAMPLES to try more sequences.
"""

import os
from collections import Counter

import pytest
from django.db import transaction
from hypothesis import HealthCheck, Phase, settings, strategies as st
from hypothesis.stateful import RuleBasedStateMachine, invariant, precondition, rule, run_state_machine_as_test

from reader.errors import Refused
from reader.library.areas import Area
from reader.library.folding import fold
from reader.library.models import Alignment, Sentence
from reader.library.numbering import read_numberings
from reader.library.queries import reviewed_links
from reader.library.services.jobs import realign
from reader.library.services.links import swap_links
from reader.library.services.passages import report_link
from reader.reading.models import Bookmark
from reader.review import queries, services
from reader.review.models import Change
from tests import factories
from tests.reader.review.helpers import snapshot

pytestmark = pytest.mark.slow

GERMAN = [
    "# Die Fähre",
    ["Die Fähre legte um sechs ab.", "Niemand winkte.", "Die Möwen folgten ihr."],
    ["Marthe zählte die Laternen, es waren elf."],
    "# Die Insel",
    ["Die Insel roch nach Teer.", "Und nach Äpfeln.", "Das hatte sie vergessen.", "Ein Hund wartete."],
]
GERMAN_SHAPES = [(1, 1), (1, 1), (1, 1), (1, 1), (2, 1, 0.4), (1, 1), (1, 2), (1, 1), (1, 1)]
EXAMPLES = int(os.environ.get("REVIEW_EXAMPLES", "8"))

coin, number = st.booleans(), st.integers(0, 60)
sides, directions = st.sampled_from(["source", "target"]), st.sampled_from(["previous", "next"])
steps = st.lists(st.tuples(st.integers(0, 2), st.integers(0, 2), st.sampled_from([0.3, 0.99])), max_size=12)


def pick(rows, index):
    rows = list(rows)
    return rows[index % len(rows)]


def shapes_over(source_count, target_count, wanted):
    shapes = []
    for source, target, confidence in [*wanted, (source_count, target_count, 0.3)]:
        source, target = min(source, source_count), min(target, target_count)
        source_count, target_count = source_count - source, target_count - target
        if source or target:
            shapes.append((source, target, confidence))
    return shapes


def paragraphs(book):
    found = {}
    for sentence in Sentence.objects.filter(edition__book=book).select_related("block"):
        text = found.get(sentence.block_id, "")
        assert sentence.position == sentence.block.position + len(text)
        assert sentence.folded == fold(sentence.text)
        assert sentence.text == sentence.text.strip() != ""
        found[sentence.block_id] = text + sentence.text + sentence.space_after
    return found


class Reviewing(RuleBasedStateMachine):
    """Two people review two translations of one original, while jobs come and go."""

    def __init__(self, users, book, done):
        super().__init__()
        self.users, self.book, self.done = users, book, done
        self.transaction = transaction.atomic()
        self.transaction.__enter__()
        self.alignments = list(book.alignments.all())
        self.text, self.sentences = paragraphs(book), snapshot(book)[0]
        self.bookmarks = dict(Bookmark.objects.values_list("pk", "sentence__position"))
        self.running = None

    def teardown(self):
        transaction.set_rollback(True)
        self.transaction.__exit__(None, None, None)

    def position(self, which, side, index):
        return pick(self.alignments[which].edition(side).sentences.all(), index).position

    def attempt(self, action, *arguments, **options):
        before = snapshot(self.book)
        try:
            change = action(*arguments, **options)
        except Refused:
            assert snapshot(self.book) == before
            return None
        self.done[change.action] += 1
        return change, before

    def edit(self, which, action, *arguments, passage=None, **options):
        """Also checks that an edit can be undone and redone exactly."""
        user = self.users[Change.objects.count() // 3 % 2]
        editor = services.Editor(user, self.alignments[which], passage=passage)
        if outcome := self.attempt(action, editor, *arguments, **options):
            after = snapshot(self.book)
            with transaction.atomic():
                services.undo_last(user)
                assert snapshot(self.book) == outcome[1]
                services.redo_last(user)
                assert snapshot(self.book) == after
                transaction.set_rollback(True)

    @rule(which=coin, side=sides, index=number, towards=directions, merging=coin)
    def merge_or_move(self, which, side, index, towards, merging):
        action = services.merge_links if merging else services.move_sentence
        self.edit(which, action, side, self.position(which, side, index), towards)

    @rule(which=coin, side=sides, index=number, other=st.none() | number)
    def split_link(self, which, side, index, other):
        other = other and self.position(which, "target" if side == "source" else "source", other)
        self.edit(which, services.split_link, side, self.position(which, side, index), other)

    @rule(which=coin, side=sides, index=number, more=st.integers(0, 3))
    def unmatch(self, which, side, index, more):
        first, last = self.position(which, side, index), self.position(which, side, index + more)
        self.edit(which, services.mark_unmatched, side, first, last)

    @rule(which=coin, side=sides, index=number, offset=st.integers(1, 12))
    def split_sentence(self, which, side, index, offset):
        self.edit(which, services.split_sentence, side, self.position(which, side, index), offset)

    @rule(which=coin, side=sides, index=number)
    def join_sentences(self, which, side, index):
        self.edit(which, services.join_sentences, side, self.position(which, side, index))

    @rule(which=coin, first=number, second=number, release=coin)
    def pair(self, which, first, second, release):
        positions = self.position(which, "source", first), self.position(which, "target", second)
        self.edit(which, services.pair_sentences, *positions, release=release)

    @rule(which=coin, index=number, choice=number, action=st.sampled_from(["confirm", "realign", "choose"]))
    def judge_a_link(self, which, index, choice, action):
        area = pick(self.alignments[which].links.all(), index).area
        if action != "choose":
            self.edit(which, services.confirm_links if action == "confirm" else services.realign_area, area)
        elif alternatives := services.study_area(self.alignments[which], area).alternatives:
            self.edit(which, services.set_links, pick(alternatives, choice).links)

    @rule(which=coin, index=number, accepting=coin)
    def report_and_decide(self, which, index, accepting):
        alignment = self.alignments[which]
        report_link(self.users[1], pick(alignment.links.all(), index))
        action = services.accept_passage if accepting else services.skip_passage
        self.edit(which, action, passage=pick(alignment.passages.all(), index))

    @precondition(lambda self: Change.objects.exists())
    @rule(who=coin, index=number, in_order=coin)
    def undo_or_redo(self, who, index, in_order):
        user, change = self.users[who], pick(Change.objects.filter(original=None), index)
        if in_order:
            self.attempt(services.redo_last if change.is_undone else services.undo_last, user)
        else:
            self.attempt(services.redo_change if change.is_undone else services.undo_change, user, change)

    @rule(which=coin, wanted=steps)
    def start_or_end_a_job(self, which, wanted):
        """Its result is arbitrary, and knows nothing of what is done while it runs."""
        if self.running is None:
            then = read_numberings(self.alignments[which])
            shapes = shapes_over(len(then.source.bounds) - 1, len(then.target.bounds) - 1, wanted)
            self.running = self.alignments[which], factories.make_result(shapes), then
            return
        alignment = self.running[0]
        reviewed = list(reviewed_links(alignment).values())
        swap_links(*self.running, "crf")
        assert list(reviewed_links(alignment).values()) == reviewed
        self.running = None
        self.done["job"] += 1

    @rule(which=coin)
    def realign_the_book(self, which):
        alignment = self.alignments[which]
        reviewed = list(reviewed_links(alignment).values())
        alignment.jobs.all().delete()
        job = realign(alignment)
        factories.run_job(job.pk)
        job.refresh_from_db()
        assert job.state == "done", job.error
        assert list(reviewed_links(alignment).values()) == reviewed

    @precondition(lambda self: Change.objects.count() > 3)
    @rule()
    def undo_everything(self):
        active_pairs = Change.objects.filter(original=None, is_undone=False)
        was_in_order = not Change.objects.exclude(original=None).exists()
        with transaction.atomic():
            for change in sorted(active_pairs, key=lambda each: (each.reversals.first() or each).pk, reverse=True):
                try:
                    services.undo_change(self.users[0], change)
                except Refused as refusal:
                    # Out-of-order undoing can leave changes that wait on each other.
                    assert not was_in_order, refusal
                    break
            else:
                assert not any(reviewed_links(each).exists() for each in self.alignments)
                assert [row[1:] for row in snapshot(self.book)[0]] == [row[1:] for row in self.sentences]
                self.done["everything undone"] += 1
            transaction.set_rollback(True)

    @invariant()
    def links_cover_each_sentence_once_and_in_order(self):
        for alignment in Alignment.objects.select_related("source", "target"):
            factories.shapes_of(alignment)

    @invariant()
    def no_text_is_lost(self):
        assert paragraphs(self.book) == self.text

    @invariant()
    def flagged_links_are_in_the_queue(self):
        for alignment in self.alignments:
            waiting = [passage.area for passage in alignment.passages.exclude(status="resolved")]
            for link in queries.links_across(alignment, Area(0, alignment.source.length, 0, alignment.target.length)):
                assert not link.flags or any(link.area.meets(passage) for passage in waiting)

    @invariant()
    def bookmarks_stay_in_their_paragraph_and_never_move_on(self):
        now = list(Bookmark.objects.values_list("pk", "sentence__position", "sentence__block__position"))
        assert len(now) == len(self.bookmarks)
        assert all(paragraph <= position <= self.bookmarks[pk] for pk, position, paragraph in now)


def test_any_sequence_of_edits_undos_and_realignments_keeps_the_book_whole(aligned, owner, admin):
    factories.make_translation(aligned.book, GERMAN, GERMAN_SHAPES)
    for sentence in Sentence.objects.filter(edition__in=[aligned.source, aligned.target]):
        Bookmark.objects.create(user=owner, alignment=aligned, sentence=sentence)
    done = Counter()
    options = settings(
        max_examples=EXAMPLES,
        stateful_step_count=25,
        derandomize=True,
        deadline=None,
        phases=[Phase.generate],
        suppress_health_check=list(HealthCheck),
    )

    run_state_machine_as_test(lambda: Reviewing([owner, admin], aligned.book, done), settings=options)

    # Refusals change nothing, so a run of nothing but refusals would prove nothing.
    assert len(done) >= 6, done
