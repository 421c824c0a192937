"""Review with the real engine."""

import io
import time
import zipfile
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import pytest
from django.db import connections, transaction

import alignment as engine
from alignment.training.corpora import find_gold
from reader.library.areas import Area
from reader.library.job_runner import run_job
from reader.library.queries import memory_of
from reader.library.services.books import update_editions
from reader.library.services.jobs import realign
from reader.review import services
from reader.review.services import Editor, realignment
from tests.factories import make_alignment, run_jobs
from tests.reader.review.helpers import at, drawn, link_of, refusal, snapshot

pytestmark = pytest.mark.slow

NAMES = ["Marthe", "Oscar", "Pauline", "Quentin", "Rosalie", "Simon", "Tristan"]
COUNT, DRIFT = 40, 6


@pytest.fixture
def drifted(owner):
    """A ledger whose middle is aligned six sentences out."""
    source = [f"{NAMES[n % 7]} sold {100 + 7 * n} apples{' at the old market' * (n * n % 3)}." for n in range(COUNT)]
    target = [f"{NAMES[n % 7]} vendit {100 + 7 * n} pommes{' au vieux marché' * (n * n % 3)}." for n in range(COUNT)]
    shapes = [(1, 1)] * 8 + [(1, 0)] * DRIFT + [(1, 1, 0.3)] * 14 + [(0, 1)] * DRIFT + [(1, 1)] * 12
    return make_alignment(owner, [source], [target], shapes)


def positions(alignment, source, target):
    return alignment.source.sentences.all()[source].position, alignment.target.sentences.all()[target].position


def test_the_right_alignment_is_offered_first_and_can_be_taken(owner):
    source = ["The ferry left at six.", "Marthe counted the lamps on the quay.", "A dog was waiting on the steps."]
    target = ["Le bac partit à six heures.", "Marthe compta les lampes du quai.", "Un chien attendait sur les marches."]
    alignment = make_alignment(owner, [source], [target], [(2, 1, 0.3), (1, 2)])
    study = services.study_area(alignment, alignment.passages.get().area)

    probabilities = [alternative.probability for alternative in study.alternatives]
    assert 1 < len(probabilities) <= 5
    assert probabilities == sorted(probabilities, reverse=True)
    assert sum(probabilities) <= 1 + 1e-6
    assert [row.index(max(row)) for row in study.cells] == [0, 1, 2]
    services.set_links(Editor(owner, alignment), study.alternatives[0].links)
    assert drawn(alignment) == "1:1* 1:1* 1:1*"
    assert alignment.passages.get().status == "resolved"


def test_alternatives_leave_reviewed_neighbours_alone(editor, aligned, doubtful):
    neighbour = link_of(aligned, "source", "Marthe").area
    services.confirm_links(editor, neighbour)
    alternatives = services.study_area(aligned, doubtful.area).alternatives
    assert alternatives
    assert not any(link.meets(neighbour) for alternative in alternatives for link in alternative.links)


def test_pairing_two_sentences_mends_the_drift_around_them(owner, drifted):
    before = snapshot(drifted.book)
    services.pair_sentences(Editor(owner, drifted), *positions(drifted, 18, 18))
    assert drawn(drifted).split() == ["1:1"] * 18 + ["1:1*"] + ["1:1"] * 21
    assert not drifted.passages.filter(status="open", reason="source_only").exists()
    services.undo_last(owner)
    assert snapshot(drifted.book) == before
    assert drifted.passages.filter(status="open", reason="source_only").exists()


def test_sentences_far_apart_are_paired_at_once_and_a_job_does_the_rest(owner, drifted, monkeypatch):
    monkeypatch.setattr(realignment, "MAX_SENTENCES_AROUND_PAIR", 10)
    services.pair_sentences(Editor(owner, drifted), *positions(drifted, 18, 18))
    assert " 1:0 1:1* 0:1 " in drawn(drifted) or " 0:1 1:1* 1:0 " in drawn(drifted)
    run_jobs()
    assert drawn(drifted).split() == ["1:1"] * 18 + ["1:1*"] + ["1:1"] * 21


def test_a_long_run_that_a_pair_leaves_over_is_grouped_and_can_be_undone(owner, monkeypatch):
    monkeypatch.setattr(realignment, "MAX_SENTENCES_AROUND_PAIR", 10)
    lines = [f"Line {n}." for n in range(121)]
    alignment = make_alignment(owner, [lines], [lines], [(1, 1)] * len(lines))
    before = snapshot(alignment.book)
    services.pair_sentences(Editor(owner, alignment), *positions(alignment, 120, 0))
    sizes = [1] * 25 + [15, 20, 20, 15] + [1] * 25
    assert drawn(alignment).split() == [*(f"{n}:0" for n in sizes), "1:1*", *(f"0:{n}" for n in sizes)]
    services.undo_last(owner)
    assert snapshot(alignment.book) == before


@pytest.mark.parametrize("undone", [False, True])
def test_a_job_that_began_before_a_distant_pair_was_made_or_undone_starts_again(owner, drifted, monkeypatch, undone):
    monkeypatch.setattr(realignment, "MAX_SENTENCES_AROUND_PAIR", 10)
    drifted.method = "crf"
    drifted.save(update_fields=["method"])
    editor, align, given = Editor(owner, drifted), engine.align, []

    def align_and_be_overtaken(*arguments, fixed, **options):
        given.append(len(fixed))
        if len(given) == 1:
            services.undo_last(owner) if undone else services.pair_sentences(editor, *positions(drifted, 5, 35))
        return align(*arguments, fixed=fixed, **options)

    monkeypatch.setattr(engine, "align", align_and_be_overtaken)
    services.pair_sentences(editor, *positions(drifted, 5, 35)) if undone else realign(drifted)
    run_jobs()
    assert given == ([1, 0] if undone else [0, 1])
    assert (drawn(drifted).split() == ["1:1"] * COUNT) == undone


def test_a_waiting_job_is_not_claimed_until_a_distant_pair_is_committed(owner, drifted, monkeypatch, transactional_db):
    monkeypatch.setattr(realignment, "MAX_SENTENCES_AROUND_PAIR", 10)
    job = realign(drifted)

    def work():
        with closing(connections["default"]):
            run_job(job.pk)

    with ThreadPoolExecutor() as pool, transaction.atomic():
        services.pair_sentences(Editor(owner, drifted), *positions(drifted, 18, 18))
        working = pool.submit(work)
        time.sleep(0.5)
        job.refresh_from_db()
        assert job.state == "queued"
    working.result()
    assert drawn(drifted).split() == ["1:1"] * 18 + ["1:1*"] + ["1:1"] * 21


def test_redoing_a_distant_pair_queues_the_job_that_it_never_had(owner, drifted, monkeypatch):
    monkeypatch.setattr(realignment, "MAX_SENTENCES_AROUND_PAIR", 10)
    services.pair_sentences(Editor(owner, drifted), *positions(drifted, 18, 18))
    services.undo_last(owner)
    drifted.jobs.all().delete()
    services.redo_last(owner)
    run_jobs()
    assert drawn(drifted).split() == ["1:1"] * 18 + ["1:1*"] + ["1:1"] * 21


def test_marking_one_of_a_group_of_left_overs_unmatched_decides_nothing_about_the_others(owner, monkeypatch):
    monkeypatch.setattr(realignment, "MAX_SENTENCES_AROUND_PAIR", 10)
    lines = [f"Line {n}." for n in range(121)]
    alignment = make_alignment(owner, [lines], [lines], [(1, 1)] * len(lines))
    editor = Editor(owner, alignment)
    services.pair_sentences(editor, *positions(alignment, 120, 0))
    services.mark_unmatched(editor, "source", positions(alignment, 45, 0)[0])
    assert " 15:0 5:0 1:0* 14:0 20:0 " in drawn(alignment)


@pytest.mark.parametrize("state", ["queued", "running"])
def test_undoing_its_distant_pairs_in_time_leaves_an_imported_book_as_it_was(owner, drifted, monkeypatch, state):
    monkeypatch.setattr(realignment, "MAX_SENTENCES_AROUND_PAIR", 2)
    assert drifted.is_imported
    before, jobs = drawn(drifted), drifted.jobs.filter(kind="align", state__in=["queued", "running"])
    for numbers in [(1, 4), (34, 38)]:
        services.pair_sentences(Editor(owner, drifted), *positions(drifted, *numbers))
    services.undo_last(owner)
    assert jobs.update(state=state) == 1
    services.undo_last(owner)
    update_editions(drifted.book, languages={drifted.target_id: "de"}, titles={})
    run_jobs()
    assert drawn(drifted) == before and not jobs.exists()
    services.redo_last(owner)
    assert jobs.exists()


def test_the_engine_is_given_the_memory_of_the_latest_alignment(drifted, monkeypatch):
    study, given = engine.study_passage, []
    monkeypatch.setattr(engine, "study_passage", lambda *a, memory, **k: given.append(memory) or study(*a, **k))
    for _ in range(2):
        services.study_area(drifted, drifted.links.first().area)
        assert given[-1] == memory_of(drifted)
        realign(drifted)
        run_jobs()
        drifted.refresh_from_db()
    assert given[0] != given[1]


def test_pairing_across_a_reviewed_link_needs_consent(owner, drifted):
    editor = Editor(owner, drifted)
    services.confirm_links(editor, drifted.links.all()[20].area)
    assert refusal(services.pair_sentences, editor, *positions(drifted, 18, 18)).code == "crosses_reviewed"
    services.pair_sentences(editor, *positions(drifted, 18, 18), release=True)
    assert "+" not in drawn(drifted)


def test_realigning_a_passage_keeps_a_confirmed_link_that_the_engine_would_not_make(owner, drifted):
    editor, wrong = Editor(owner, drifted), drifted.links.all()[15].area
    services.confirm_links(editor, wrong)
    services.realign_area(editor, Area.around(link.area for link in drifted.links.all()[10:25]))
    assert drifted.links.get(status="confirmed").area == wrong
    assert drawn(drifted).endswith(" 1:1" * 20)


def test_an_edit_made_while_a_passage_is_being_realigned_wins(owner, admin, drifted, monkeypatch):
    study = engine.study_passage

    def study_and_be_overtaken(*arguments, **options):
        services.merge_links(Editor(admin, drifted), *at(drifted, "source", "Rosalie sold 226"), "next")
        return study(*arguments, **options)

    monkeypatch.setattr(engine, "study_passage", study_and_be_overtaken)
    assert refusal(services.realign_area, Editor(owner, drifted), drifted.links.all()[18].area).code == "conflict"
    assert "2:2*" in drawn(drifted)


def test_corrections_made_before_and_during_a_job_survive_it_and_guide_it(owner, drifted, monkeypatch):
    drifted.method = "crf"
    drifted.save(update_fields=["method"])
    editor, align, given = Editor(owner, drifted), engine.align, []
    services.merge_links(editor, "source", 0, "next")

    def align_and_be_corrected(*arguments, fixed, **options):
        given.extend((link.source, link.target) for link in fixed)
        services.merge_links(editor, "source", positions(drifted, 38, 38)[0], "next")
        services.split_sentence(editor, "source", positions(drifted, 38, 38)[0], 8)
        return align(*arguments, fixed=fixed, **options)

    monkeypatch.setattr(engine, "align", align_and_be_corrected)
    realign(drifted)
    run_jobs()
    assert given == [(range(2), range(2))]
    assert drawn(drifted).split() == ["2:2*"] + ["1:1"] * 36 + ["3:2*"]
    for _ in range(3):
        services.undo_last(owner)
    assert drawn(drifted).split() == ["1:1"] * COUNT


def test_a_corrected_book_downloads_as_gold_that_training_reads(editor, owner, aligned, client_for, tmp_path):
    services.merge_links(editor, *at(aligned, "source", "There"), "previous")
    aligned.target.sentences.filter(text__startswith="Un chien").update(text="Un chien\u2028attendait.")
    response = client_for(owner).get(f"/review/{aligned.pk}/gold.zip")
    zipfile.ZipFile(io.BytesIO(response.getvalue())).extractall(tmp_path)

    [gold] = find_gold([tmp_path])
    assert (gold.name, gold.source.language, gold.target.language) == ("the-ferry-en-fr", "en", "fr")
    assert gold.links[3] == ((4, 5), (3, 4))
    assert gold.links[-3:] == (((8,), ()), ((9,), (7,)), ((), (8,)))
    assert gold.target.sentences[7] == "Un chien attendait."
    assert list(gold.source.paragraph_starts) == [0, 1, 4, 6, 7]
