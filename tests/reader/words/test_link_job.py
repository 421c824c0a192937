import pytest
from hypothesis import given, strategies as st

from reader.dictionaries.services import add_dictionary
from reader.library.job_runner import run_job
from reader.library.models import Job, Link
from reader.library.packing import pack, unpack
from reader.library.phrases import shares_stray
from reader.library.services.jobs import cancel_job, queue_missing_phrases
from reader.library.word_links import sure_word_links
from reader.reading.models import Position
from reader.review import services as review
from reader.words import link_job
from reader.words.glossary import entry_for
from reader.words.texts import EditionText
from tests.factories import make_alignment, run_jobs
from tests.reader.words.farm import ENGLISH, FRENCH, SHAPES, linked_words, make_farm, position_of

pytestmark = pytest.mark.slow


def renderings(alignment, side, word):
    return {each.text: each.count for each in entry_for(alignment, side, word).renderings}


def unpair_first_horse(owner, alignment):
    review.mark_unmatched(review.Editor(owner, alignment), "source", 0)


def test_a_book_is_ready_before_its_words_and_a_second_job_links_them(owner):
    alignment = make_alignment(owner, ENGLISH, FRENCH, SHAPES)
    assert alignment.is_ready
    assert linked_words(alignment) == []
    run_jobs()
    assert alignment.jobs.get(kind="words").state == "done"
    found = linked_words(alignment)
    assert {("black", "noir"), ("horse", "cheval"), ("water", "eau"), ("apples", "pommes")} <= set(found)
    assert all(left.isalpha() and right.isalpha() for left, right in found)
    assert alignment.links.last().words == []


def test_word_links_and_counts_follow_a_correction_and_its_undoing(owner, farm):
    assert renderings(farm, "source", "horse") == {"cheval": 2, "chevaux": 1}
    unpair_first_horse(owner, farm)
    assert ("black", "noir") not in linked_words(farm)
    run_jobs()
    assert (renderings(farm, "source", "horse"), renderings(farm, "target", "noir")) == (
        {"cheval": 1, "chevaux": 1},
        {},
    )
    review.undo_last(owner)
    run_jobs()
    assert ("black", "noir") in linked_words(farm)
    assert renderings(farm, "source", "horse") == {"cheval": 2, "chevaux": 1}


def test_a_correction_redoes_only_its_own_links_and_learns_from_their_neighbours(farm, monkeypatch):
    first, *_, last = (link for link in farm.links.all() if link.is_pair)
    farm.links.filter(pk=first.pk).update(words=None)
    farm.links.filter(pk=last.pk).update(words=[[0, 1, 0, 1, 50]])
    pairs, align_pairs = [], link_job.align_pairs
    monkeypatch.setattr(link_job, "NEIGHBOURS", 2)
    monkeypatch.setattr(link_job, "align_pairs", lambda *a, **k: pairs.extend(a[0]) or align_pairs(*a, **k))
    link_job.request_word_links(farm)
    run_jobs()
    # The link and the one next to it, an empty pair to keep stray clauses in, and two more to learn from.
    assert [bool(source) for source, _ in pairs] == [True, True, False, True, True]
    assert pairs[0][0].startswith("The black")
    assert ("black", "noir") in linked_words(farm)
    assert farm.links.get(pk=last.pk).words == [[0, 1, 0, 1, 50]]


@pytest.fixture
def meanwhile(monkeypatch):
    """Does something once, after the engine has run and before its result is stored."""
    actions, align_pairs = [], link_job.align_pairs

    def interrupted(*arguments, **options):
        result = align_pairs(*arguments, **options)
        while actions:
            actions.pop()()
        return result

    monkeypatch.setattr(link_job, "align_pairs", interrupted)
    return actions.append


def test_a_link_corrected_while_the_job_runs_is_left_for_the_next_job(owner, meanwhile, monkeypatch):
    monkeypatch.setattr(link_job, "STORE_BATCH_SIZE", 2)
    alignment = make_alignment(owner, ENGLISH, FRENCH, SHAPES)
    meanwhile(lambda: review.merge_links(review.Editor(owner, alignment), "source", 0, "next"))
    run_job(alignment.jobs.get(kind="words").pk)
    assert [link.words is None for link in alignment.links.all()] == [True] + [False] * 5
    run_jobs()
    assert renderings(alignment, "source", "horse") == {"cheval": 2, "chevaux": 1}


def test_a_cancelled_job_stores_nothing_and_the_owner_can_start_it_again(owner, meanwhile, client_for):
    alignment = make_alignment(owner, ENGLISH, FRENCH, SHAPES)
    job = alignment.jobs.get(kind="words")
    meanwhile(lambda: cancel_job(job))
    run_jobs()
    assert linked_words(alignment) == []
    client = client_for(owner)
    assert f'action="/jobs/{job.pk}/retry/"' in client.get(alignment.get_absolute_url()).text
    client.post(f"/jobs/{job.pk}/retry/")
    run_jobs()
    assert ("black", "noir") in linked_words(alignment)


def test_the_sites_dictionary_for_the_languages_is_used(owner):
    def link():
        alignment = make_alignment(
            owner, [["Farmers sell horses."]], [["Hevosia myyvät viljelijät."]], languages=("en", "fi")
        )
        run_jobs()
        return [word[:4] for word in alignment.links.get().words]

    farmers = [0, 7, 15, 10]
    assert farmers not in link()
    add_dictionary({"list.tsv": "viljelijät\tfarmer\nmyyvät\tsell\nhevosia\thorse\n".encode()}, "fi", "en")
    assert farmers in link()


@pytest.mark.parametrize(("spare", "is_linked"), [(0, True), (-1, False)])
def test_a_link_over_the_limit_is_finished_without_word_links(owner, monkeypatch, spare, is_linked):
    alignment = make_alignment(owner, ENGLISH, FRENCH, SHAPES)
    monkeypatch.setattr(link_job, "MAX_LINK_LENGTH", len(alignment.links.first().source) + spare)
    run_jobs()
    assert (("black", "noir") in linked_words(alignment)) == is_linked
    assert ("farmer", "fermier") in linked_words(alignment)
    assert not alignment.links.filter(words__isnull=True)


def test_confirming_a_link_queues_no_work(owner, farm):
    review.confirm_links(review.Editor(owner, farm), farm.links.first().area)
    assert not farm.jobs.filter(state=Job.State.QUEUED)
    assert ("black", "noir") in linked_words(farm)


def test_words_are_found_across_blocks_and_in_unspaced_scripts(owner):
    source, target = [["𠮷，父亲买了马。"], ["猫喝水。"]], [["Oh, father bought a horse, and the cat drinks water."]]
    alignment = make_alignment(owner, source, target, [(2, 1)], languages=("zh", "en"))
    run_jobs()
    assert {("父亲", "father"), ("猫", "cat")} <= set(linked_words(alignment))


@pytest.mark.parametrize(
    ("status", "flags", "shown"),
    [("automatic", [], [0.92, 0.99]), ("automatic", ["doubtful"], [0.99]), ("confirmed", ["doubtful"], [0.92, 0.99])],
)
def test_unsure_links_are_not_shown(status, flags, shown):
    link = Link(
        source_start=0, target_start=0, status=status, flags=flags, words=[[0, 1, 0, 1, p] for p in (85, 92, 99)]
    )
    assert [word.probability for word in sure_word_links(link)] == shown


def test_a_phrase_keeps_what_joins_its_words_and_marks_a_gap(farm):
    edition_text, start = EditionText(farm.target), position_of(farm, "target", "l’eau")
    assert edition_text.phrase([range(3, 9), range(start, start + 1), range(start + 2, start + 5)]) == "cheval … l’eau"
    border = position_of(farm, "target", "calme")
    assert edition_text.text(range(border, border + 9)) == "calme. Ma"


def test_books_stored_without_phrases_get_them_one_at_a_time(owner, farm):
    other, failed = make_farm(owner), make_farm(owner)
    Link.objects.update(phrases=None)
    failed.jobs.update(state=Job.State.FAILED)
    for _ in range(3):
        queue_missing_phrases()
        queue_missing_phrases()
        assert Job.objects.filter(state=Job.State.QUEUED).count() <= 1
        run_jobs()
    assert [each.links.filter(phrases__isnull=True).exists() for each in (farm, other, failed)] == [False, False, True]
    assert ("black", "noir") in linked_words(farm)


def test_the_part_being_read_has_its_words_before_the_rest(owner, monkeypatch):
    alignment = make_alignment(owner, ENGLISH, FRENCH, SHAPES)
    sentence = alignment.target.sentences.get(text__contains="chien")
    Position.objects.create(user=owner, alignment=alignment, book=alignment.book, sentence=sentence, progress=0)
    monkeypatch.setattr(link_job, "MIN_LINKS_FOR_PREVIEW", 2)
    monkeypatch.setattr(link_job, "PREVIEW_LINKS", 2)
    early, index_links = [], link_job.index_links
    monkeypatch.setattr(link_job, "index_links", lambda *a: early.extend(linked_words(alignment)) or index_links(*a))
    run_jobs()
    assert ("dog", "chien") in early and ("black", "noir") not in early
    assert not alignment.links.filter(phrases__isnull=True)


@pytest.mark.parametrize("edited", [0, 1])
def test_an_edit_clears_both_halves_of_a_stray_at_once(owner, farm, edited):
    first, second, *_ = links = list(farm.links.all())
    first.phrases = [[0, 10, 0, len(first.target), 99], [10, len(first.source) - 10, len(first.target), 11, 80]]
    second.phrases = [[0, len(second.source), 11, len(second.target) - 11, 99]]
    Link.objects.bulk_update([first, second], ["phrases"])
    review.confirm_links(review.Editor(owner, farm), links[edited].area)
    assert all(map(shares_stray, farm.links.all()[:2]))
    review.mark_unmatched(review.Editor(owner, farm), "source", links[edited].source_start)
    assert not any(map(shares_stray, farm.links.all()))
    assert farm.links.get(source_start=links[3].source_start).phrases


@given(st.lists(st.tuples(*[st.integers(-(2**20), 2**20), st.integers(0, 2**20)] * 2, st.integers(0, 100)).map(list)))
def test_any_rows_are_packed_as_storable_text(rows):
    assert unpack(pack(rows).encode().decode()) == rows
    assert "\0" not in pack(rows)
