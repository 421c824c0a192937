"""Stray clauses: when they are the only doubt, how they are mended, and how they are exported."""

import json

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from alignment.types import Phrase
from reader.library.models import Passage
from reader.library.phrases import phrases_of, stored_phrase
from reader.library.strays import is_only_stray, rank_stray_passages
from reader.review import services
from reader.review.queue import Queue
from reader.review.services import Editor
from tests.factories import make_alignment, make_translation, run_jobs
from tests.reader.review.helpers import at, drawn, refusal, snapshot
from tests.reader.review.test_workbench import open_workbench, press

SOURCE = [
    "The bell rang, the 𝒻erry left, and nobody waved.",
    "Marthe counted the <b>lamps</b>.",
    "A dog barked, twice.",
]
TARGET = ["La cloche sonna, le bac partit.", "Personne ne fit signe, Marthe compta les lampes.", "Un chien aboya."]
PHRASES = [
    [
        ("The bell rang, ", "La cloche sonna, "),
        ("the 𝒻erry left, ", "le bac partit. "),
        ("and nobody waved. ", "Personne ne fit signe, "),
    ],
    [("Marthe counted the <b>lamps</b>. ", "Marthe compta les lampes. ")],
    [("A dog barked, ", "Un chien aboya. "), ("twice. ", "")],
]


def phrased(owner, source, target, shapes, phrases):
    alignment = make_alignment(owner, [source], [target], shapes)
    texts = " ".join(source) + " ", " ".join(target) + " "
    for link, own in zip(alignment.links.all(), phrases, strict=True):
        found = [
            [range(x := text.index(part), x + len(part)) for text, part in zip(texts, each, strict=True)]
            for each in own
        ]
        link.words, link.phrases = [], [stored_phrase(Phrase(*each, 0.9), link) for each in found]
        link.save()
    rank_stray_passages(alignment)
    return alignment


@pytest.fixture
def strayed(owner):
    return phrased(owner, SOURCE, TARGET, [(1, 1, 0.1), (1, 1, 0.2), (1, 1, 0.4)], PHRASES)


def sentences(alignment, side):
    return list(alignment.edition(side).sentences.values_list("text", flat=True))


def test_both_links_of_a_stray_are_only_a_stray_unless_something_else_is_amiss(strayed):
    first, second, third = strayed.links.all()
    assert [is_only_stray(link) for link in (first, second, third)] == [True, True, False]
    first.phrases[0][3] = 0
    second.phrases = None
    assert not is_only_stray(first)
    assert not is_only_stray(second)


def test_a_stray_ranks_below_other_doubts_and_keeps_its_harm(strayed, owner):
    queue = Queue()
    passages = list(queue.passages(owner))
    assert [passage.harm for passage in passages] == pytest.approx([0.6, 0.9, 0.8])
    assert [queue.after(owner, passage) for passage in passages] == [*passages[1:], passages[0]]


@pytest.mark.parametrize("place", [("source", "The bell"), ("source", "Marthe"), ("target", "Personne")])
def test_mending_splits_the_translation_and_is_undone_in_one_step(strayed, owner, place):
    german = make_translation(strayed.book, [["Eins.", "Zwei.", "Drei."]])
    before = snapshot(strayed.book)
    services.mend_stray(Editor(owner, strayed), *at(strayed, *place))
    mended = snapshot(strayed.book)
    assert (drawn(strayed), drawn(german)) == ("1:2* 1:1* 1:1", "1:1 1:1 1:1")
    assert sentences(strayed, "target")[1:3] == ["Personne ne fit signe,", "Marthe compta les lampes."]
    assert strayed.passages.filter(status=Passage.Status.OPEN).count() == 1
    services.undo_last(owner)
    assert snapshot(strayed.book) == before
    assert strayed.passages.filter(status=Passage.Status.OPEN).count() == 3
    services.redo_last(owner)
    assert snapshot(strayed.book) == mended


def test_a_clause_that_ends_the_translations_link_goes_to_the_next(owner):
    source, target = ["It rained.", "We ran, and hid."], ["Il plut, on courut.", "On se cacha."]
    phrases = [[("It rained. ", "Il plut, ")], [("We ran, ", "on courut. "), ("and hid. ", "On se cacha. ")]]
    alignment = phrased(owner, source, target, None, phrases)
    services.mend_stray(Editor(owner, alignment), "source", 0)
    assert (drawn(alignment), sentences(alignment, "target")) == ("1:1* 1:2*", ["Il plut,", "on courut.", target[1]])


def test_a_clause_that_is_a_sentence_in_one_text_is_moved_without_a_split(owner):
    source, target = ["It rained.", "We ran.", "We hid."], ["Il plut.", "On courut, on se cacha."]
    phrases = [[("It rained. ", "Il plut. "), ("We ran. ", "On courut, ")], [("We hid. ", "on se cacha. ")]]
    alignment = phrased(owner, source, target, [(2, 1), (1, 1)], phrases)
    services.mend_stray(Editor(owner, alignment), "source", 0)
    assert (drawn(alignment), sentences(alignment, "target")) == ("1:1* 2:1*", target)


def test_the_original_is_split_rather_than_two_links_merged_and_other_translations_stay_whole(owner):
    phrases = [[("It rained, ", "Il plut. "), ("we ran. ", "On courut. ")], []]
    alignment = phrased(owner, ["It rained, we ran."], ["Il plut.", "On courut."], [(1, 1), (0, 1)], phrases)
    german = make_translation(alignment.book, ["Es regnete, wir liefen."])
    before = snapshot(alignment.book)
    services.mend_stray(Editor(owner, alignment), *at(alignment, "target", "On"))
    assert (drawn(alignment), drawn(german)) == ("1:1* 1:1*", "2:1")
    services.undo_last(owner)
    assert snapshot(alignment.book) == before


def test_mending_says_when_there_is_no_stray_or_no_phrases_yet(strayed, owner):
    editor = Editor(owner, strayed)
    assert refusal(services.mend_stray, editor, *at(strayed, "source", "A dog")).code == "no_stray"
    strayed.links.update(phrases=None)
    assert refusal(services.mend_stray, editor, "source", 0).code == "not_ready"


def test_a_stray_found_before_its_neighbour_was_edited_is_not_mended(strayed, owner):
    editor = Editor(owner, strayed)
    services.split_sentence(editor, *at(strayed, "target", "Personne"), len("Personne "))
    services.split_link(editor, *at(strayed, "target", "ne fit"), other=strayed.links.all()[1].source_start)
    assert refusal(services.mend_stray, editor, "source", 0).code == "not_ready"


def test_a_sentence_that_is_wholly_a_stray_clause_ranks_with_its_neighbour(owner):
    phrases = [[("It rained, ", "Il plut. "), ("we ran. ", "On courut. ")], []]
    alignment = phrased(owner, ["It rained, we ran."], ["Il plut.", "On courut."], [(1, 1, 0.4), (0, 1, 0.4)], phrases)
    alignment.passages.filter(reason="doubtful").update(target_end=alignment.target.length)
    rank_stray_passages(alignment)
    assert alignment.passages.get(reason="doubtful").is_only_stray


@pytest.mark.browser
def test_the_books_page_downloads_by_phrase_and_says_when_phrases_are_not_ready(open_page, strayed, owner):
    page = open_page(owner)
    page.goto(strayed.get_absolute_url())
    page.get_by_label("By phrase").check()
    with page.expect_download() as started:
        page.get_by_role("button", name="Download web page").click()
    assert '<span data-phrase="2">and nobody waved.</span>' in started.value.path().read_text()
    strayed.links.update(phrases=None)
    page.get_by_role("button", name="Download EPUB").click()
    expect(page.get_by_text("phrases are not ready yet")).to_be_visible()


def test_the_api_exports_phrases_mends_a_stray_and_exports_again_once_the_job_has_run(strayed, owner, client_for):
    client, address = client_for(owner), f"/api/v1/alignments/{strayed.pk}/"

    def exported():
        links = json.loads(client.get(f"{address}exports/json/?phrases=true").getvalue())["links"]
        return [phrase for link in links for phrase in link["phrases"]]

    assert [(each["source"], each["target"]) for each in exported()] == [
        (a.strip(), b.strip()) for own in PHRASES for a, b in own
    ]
    assert exported()[2]["stray"] == "next"
    body = {"action": "mend_stray", "side": "source", "position": 0}
    assert client.post(f"{address}changes/", body, content_type="application/json").json()["action"] == "mend_stray"
    assert "not_ready" in client.get(f"{address}exports/json/?phrases=true").text
    run_jobs()
    for side, text in (("source", SOURCE), ("target", TARGET)):
        assert sorted(word for each in exported() for word in each[side].split()) == sorted(" ".join(text).split())


def test_phrases_still_cover_the_book_once_after_an_edit_next_to_a_stray(strayed, owner):
    services.merge_links(Editor(owner, strayed), *at(strayed, "source", "Marthe"), "next")
    run_jobs()
    positions = [position for link in strayed.links.all() for each in phrases_of(link) for position in each.target]
    assert sorted(positions) == list(range(strayed.target.length))


@pytest.mark.browser
def test_the_workbench_shows_phrases_and_one_key_mends_the_stray(open_page, strayed):
    page = open_workbench(open_page, strayed)
    expect(page.locator(".phrase.stray")).to_have_text(["and nobody waved.", "Personne ne fit signe,"])
    labels = page.locator(".phrase").evaluate_all("nodes => nodes.map((node) => node.dataset.label)")
    assert labels == ["1", "2", "stray ↓", "1", "2", "1", "stray ↑", "1", "1", "not in the translation", "1"]
    expect(page.locator(".source .sentence > :last-child")).to_have_text(SOURCE)
    assert not Axe().run(page).violations_count
    press(page, "b")
    assert drawn(strayed) == "1:2* 1:1* 1:1"
    expect(page.locator("#message")).to_have_text("You mended a stray clause.")
    expect(page.locator(".phrase.stray")).to_have_count(0)

    first = strayed.links.first()
    first.phrases = [[0, 15, 0, 17, 90], [15, len(first.source) - 15, 17, len(first.target) - 17, 90]]
    first.save()
    strayed.links.filter(phrases__isnull=True).update(phrases=[])
    expect(page.locator(".link").first.locator(".source .phrase")).to_have_count(2)
    expect(page.locator(".sentence[aria-current]")).to_be_focused()
    press(page, "z")
    assert drawn(strayed) == "1:1 1:1 1:1"
