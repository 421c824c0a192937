"""Lighting, stepping through and interleaving phrases."""

from itertools import pairwise

import pytest
from playwright.sync_api import expect

from ebooks.document import Block, BlockKind, MarkKind
from reader.library.job_runner import run_job
from reader.library.sample import create_sample
from tests.browsing import PHONE
from tests.factories import make_alignment, run_jobs
from tests.reader.reading.books import block, sentence_of
from tests.reader.reading.phrased import ENGLISH, FRENCH, PHRASES, cut_book, make_phrased_book
from tests.reader.words.test_browser import expect_lit, middle_of
from tests.sites import wait_until

pytestmark = pytest.mark.browser

DECK = ["Marthe went up on the deck alone,", "Marthe monta seule sur le pont,"]
STRAY = ["and then she waited.", "Puis elle attendit,"]
# The text with each counterpart in angle brackets, by paragraph.
WOVEN = """paragraphs => paragraphs.map((paragraph) => {
  const copy = paragraph.cloneNode(true);
  for (const extra of copy.querySelectorAll("[data-extra]")) extra.remove();
  for (const echo of copy.querySelectorAll(".echo")) echo.replaceWith(` <${echo.textContent.trim()}> `);
  return copy.textContent.replace(/\\s+/g, " ").trim();
})"""


def read(open_page, owner, alignment=None, **options):
    page = open_page(owner, **options)
    page.goto((alignment or make_phrased_book(owner)).reading_url())
    return page


def woven(page):
    return page.locator(".woven > *").evaluate_all(WOVEN)


def test_pointing_lights_a_phrase_inside_its_pair_and_a_stray_across_the_border(open_page, owner):
    page = read(open_page, owner)
    page.get_by_text(DECK[1]).hover()
    expect(page.locator(".hovered-phrase")).to_have_text(DECK)
    expect(page.locator(".hovered")).to_have_text([ENGLISH[1][0], FRENCH[1][0]])
    tints = "all => all.map((each) => getComputedStyle(each).backgroundColor)"
    assert len({*page.locator(".hovered-phrase, .hovered").evaluate_all(tints), "rgba(0, 0, 0, 0)"}) == 3
    for words in STRAY:
        page.get_by_text(words).click()
        expect(page.locator(".lit-phrase")).to_have_text(STRAY)
        page.keyboard.press("Escape")
    page.get_by_text("Nobody waved.").click()
    expect(page.locator(".lit")).to_have_text(["Nobody waved.", "Personne ne fit signe."])
    expect(page.locator(".lit-phrase, .lit-around")).to_have_count(0)


def test_keys_reach_every_phrase_once_in_both_directions(open_page, owner):
    page = read(open_page, owner)
    order = ["The ferry", "When the", "Marthe went", "and she", "Nobody", "She did", "because", "The dog", "as it"]
    order += ["at the top", "la queue", "She rang", "and then", "The door"]
    for layout in "12":
        page.keyboard.press(layout)
        for key, beginnings in (("j", order[layout == "2" :]), ("k", order[-2::-1])):
            for beginning in beginnings:
                page.keyboard.press(key)
                assert page.evaluate("document.activeElement.textContent").startswith(beginning)
    for key in "1JJKjjw":
        page.keyboard.press(key)
    expect(page.locator(".lit-phrase")).to_have_text(DECK)
    expect(page.locator("#picked-word")).to_have_text("Marthe")
    page.keyboard.press("Tab")
    expect(page.locator("#text :focus")).to_have_count(0)


def test_a_phone_runs_phrases_on_in_paragraphs_and_can_choose_sentences(open_page, owner):
    page = read(open_page, owner, **PHONE)
    assert woven(page) == [
        "The ferry <Le bac>",
        "When the ferry had left the harbour, <Quand le bac eut quitté le port,> "
        f"{DECK[0]} <{DECK[1]}> "
        "and she counted all the lamps on the quay. <et elle compta tous les réverbères du quai.> "
        "Nobody waved. <Personne ne fit signe.>",
        f"{ENGLISH[2][0]} <{FRENCH[2][0]}> {ENGLISH[2][1]} <{FRENCH[2][1]}>",
        f"She rang the bell, <Elle sonna.> {STRAY[0]} <{STRAY[1]}> The door opened. <et la porte s’ouvrit.>",
    ]
    assert page.evaluate("document.documentElement.scrollWidth") == 360
    page.get_by_text(DECK[0]).tap()
    expect(page.locator(".lit-phrase")).to_have_text(DECK)

    page.get_by_role("button", name="Display").tap()
    page.get_by_label("Sentences").tap()
    page.reload()
    expect(page.locator(".couple").nth(1).locator(".sentence")).to_have_text([ENGLISH[1][0], FRENCH[1][0]])


def test_words_and_bookmarks_keep_their_places_in_a_sentence_that_is_cut(open_page, owner):
    alignment = make_phrased_book(owner)
    start = sentence_of(alignment, "source", "When").position
    words = [[ENGLISH[1][0].index("deck"), 4, FRENCH[1][0].index("pont"), 4, 99]]
    alignment.links.filter(source_start=start).update(words=words)
    page = read(open_page, owner, alignment, **PHONE)
    page.touchscreen.tap(*middle_of(page, "deck"))
    expect_lit(page, "deck", "pont")
    page.get_by_role("button", name="Bookmark").tap()
    ribbons = "all => all.filter((each) => getComputedStyle(each, '::before').content !== 'none').length"
    expect(page.locator("[data-bookmarked]")).to_have_count(3)
    assert page.locator("[data-bookmarked]").evaluate_all(ribbons) == 1


def test_one_language_shows_the_phrase_first_and_the_sentence_on_request(open_page, owner):
    page = read(open_page, owner)
    page.keyboard.press("3")
    gloss = page.locator(".gloss .side")
    page.get_by_text(DECK[0]).click()
    expect(gloss).to_have_text(DECK[1])
    page.get_by_role("button", name="Whole sentence").click()
    expect(gloss).to_have_text(FRENCH[1][0])
    expect(page.locator(".lit-phrase")).to_have_text(DECK)
    page.keyboard.press("Escape")
    page.get_by_text(STRAY[0]).click()
    expect(gloss).to_have_text(STRAY[1])
    page.keyboard.press("s")
    expect(gloss).to_have_text(" ".join(FRENCH[3]))
    page.keyboard.press("Escape")
    page.get_by_text("as it did").click()
    expect(page.locator(".gloss > .clause-note")).to_have_text("not in the translation")


def test_a_clause_that_one_text_has_says_so_unless_marks_are_off(open_page, owner):
    page = read(open_page, owner)
    expect(page.locator(".clause-note:visible")).to_have_text(["not in the translation", "added by the translator"])
    page.get_by_text("la queue basse").click()
    expect(page.locator("#pair-explanation")).to_have_text("This clause was added by the translator.")
    page.keyboard.press("m")
    expect(page.locator(".clause-note:visible")).to_have_count(0)


def test_verse_and_what_only_one_text_has_survive_interleaving(open_page, owner):
    lines = [
        "Row on, my brothers, for the night is long and the water is wide,",
        "and nobody waits for us on the other side of it.",
    ]
    vers = [
        "Ramez, mes frères, car la nuit est longue et l’eau est large,",
        "et personne ne nous attend de l’autre côté.",
    ]
    source = [
        block(" ".join(lines), (MarkKind.LINE_BREAK, *[len(lines[0]) + 1] * 2), kind=BlockKind.VERSE),
        "Left out.",
        "The end.",
    ]
    alignment = make_alignment(owner, source, [" ".join(vers), "Ajouté.", "Fin."], [(1, 1), (1, 0), (0, 1), (1, 1)])
    cut_book(
        alignment, [("Row", "Ramez"), ("and nobody", "et personne"), ("Left", ""), ("", "Ajouté"), ("The end", "Fin")]
    )
    page = read(open_page, owner, alignment, **PHONE)
    assert woven(page) == [
        f"{lines[0]} <{vers[0]}> {lines[1]} <{vers[1]}>",
        "Left out. <>",
        "<Ajouté.>",
        "The end. <Fin.>",
    ]
    expect(page.locator(".absence")).to_have_text(["Not in the translation", "Added by the translator"])
    boxes = [page.get_by_text(each).bounding_box() for pair in zip(lines, vers, strict=True) for each in pair]
    gaps = [below["y"] - above["y"] - above["height"] for above, below in pairwise(boxes)]
    assert all(-2 < gap < 20 for gap in gaps)


def test_a_note_opens_from_its_phrase_when_interleaved_and_in_a_counterpart(open_page, owner):
    note = Block(BlockKind.NOTE, text="Un petit port.", key="n", label="1")
    target = [block(FRENCH[1][0], (MarkKind.NOTE, 31, 31, "n")), note]
    page = read(open_page, owner, cut_book(make_alignment(owner, ENGLISH[1][:1], target), PHRASES[1:4]), **PHONE)
    page.locator(".note-mark").tap()
    expect(page.locator(".echo").first.get_by_role("note")).to_have_text("1 Un petit port.")
    page.keyboard.press("3")
    page.touchscreen.tap(*middle_of(page, "When"))
    page.locator(".gloss .note-mark").tap()
    expect(page.get_by_role("note")).to_have_text("1 Un petit port.")


def test_a_drag_over_interleaved_phrases_copies_one_language(open_page, owner):
    page = read(open_page, owner, permissions=["clipboard-read", "clipboard-write"])
    page.keyboard.press("2")
    for first, last, copied in (("When", "went", "the harbour, Marthe"), ("Quand", "monta", "le port, Marthe")):
        page.evaluate("getSelection().removeAllRanges()")
        page.mouse.move(*middle_of(page, first))
        page.mouse.down()
        page.mouse.move(*middle_of(page, last), steps=3)
        page.mouse.up()
        page.evaluate("navigator.clipboard.writeText('')")
        page.keyboard.press("Control+c")
        assert copied in wait_until(lambda: page.evaluate("navigator.clipboard.readText()"))


def test_a_language_that_runs_the_other_way_has_its_own_lines(open_page, owner):
    alignment = make_alignment(owner, ["It left at six."], ["המעבורת יצאה בשש."], languages=("en", "he"))
    page = read(open_page, owner, cut_book(alignment, [("It", "המעבורת")]), **PHONE)
    english, hebrew = (page.locator(".sentence").nth(number).bounding_box() for number in (0, 1))
    assert hebrew["y"] >= english["y"] + english["height"] - 2
    assert hebrew["x"] + hebrew["width"] > 330


def test_phrases_arrive_without_a_reload_once_the_job_is_done(open_page, owner):
    alignment, page = create_sample(owner), open_page(owner, **PHONE)
    run_job(alignment.jobs.get().pk)
    with page.expect_response("**/words/links/*"):
        page.goto(alignment.reading_url())
    page.get_by_text("Sooner or later").tap()
    expect(page.locator(".phrase, .woven")).to_have_count(0)
    run_jobs()
    expect(page.locator(".woven .phrase").first).to_be_visible()
    expect(page.locator(".lit").first).to_contain_text("Sooner or later")
    expect(page.locator(".lit").first).to_be_in_viewport()


def test_phrases_arrive_when_the_job_ends_just_after_the_page_was_sent(open_page, owner):
    alignment, page = create_sample(owner), open_page(owner)
    run_job(alignment.jobs.get().pk)
    page.route("**/words/links/*", lambda route: (run_jobs(), route.continue_()))
    page.goto(alignment.reading_url())
    expect(page.locator(".phrase").first).to_be_visible()
