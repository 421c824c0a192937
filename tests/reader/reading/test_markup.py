import lxml.html
from django.urls import reverse
from hypothesis import given, settings, strategies as st

from ebooks.document import Block, BlockKind, MarkKind
from reader.library import models
from reader.library.sql import SentenceRow
from reader.reading.bookmarks import add_bookmark
from reader.reading.inline import render_sentence
from reader.reading.positions import save_position
from tests.factories import make_alignment
from tests.reader.reading.books import block, fetch, make_rich_book, numbered, own_text, shown

HOSTILE = '<img src=x onerror="alert(1)"> & </p>'
BORDERS = st.integers(0, 14)


@settings(derandomize=True, deadline=None)
@given(st.lists(st.tuples(st.sampled_from(list(MarkKind)), BORDERS, BORDERS), max_size=6))
def test_any_marks_give_well_formed_html_with_the_sentences_own_text(marks):
    text = "a <b> & 𝄞 end"
    line = SentenceRow(1, 0, text, "", [(kind, *sorted(ends), "<n>") for kind, *ends in marks], 0, "paragraph", 0)
    html = render_sentence(line, {"<n>": models.Block(pk=1, label="<1>")})
    strict = html.replace("<br>", "<br/>").replace("data-extra", 'data-extra=""')
    assert own_text(lxml.etree.fromstring(f"<span>{strict}</span>")) == text


def test_emphasis_verse_ruby_pictures_and_notes_are_shown(client_for, owner):
    page = fetch(client_for(owner), make_rich_book(owner).reading_url())
    assert page.xpath("//em/text()") == ["old"]
    assert page.xpath("//p[@class='verse']//br")[0].tail == "row home."
    assert page.xpath("//ruby//text()") == ["船", "ふね"]
    assert page.xpath("//figure/img/@width") == ["120"]
    assert page.xpath("//figcaption/text()") == ["The quay"]
    [mark] = page.find_class("note-mark")
    assert (mark.text, mark.tail) == ("1", " left.")
    assert page.get_element_by_id(mark.get("href")[1:]).text_content() == "1 It burnt coal."
    assert page.text_content().count("It burnt coal.") == 1


def test_what_closes_a_chapter_stays_on_its_page(client_for, owner):
    text = numbered("Source", range(10))
    note = Block(BlockKind.NOTE, text="No mark points here.", key="n", label="*")
    scene_break = Block(BlockKind.APPARATUS, text="* * *")
    source = ["# One", text[:5], scene_break, text[5:], note, "# Two", text]
    client = client_for(owner)
    first = fetch(client, make_alignment(owner, source, ["# Un", text, "# Deux", text]).reading_url())
    second = fetch(client, first.xpath("//a[@rel='next']/@href")[0])
    assert [page.text_content().count("No mark points here.") for page in (first, second)] == [1, 0]
    assert len(first.xpath("//article//hr")) == 1


def test_a_books_text_stays_text_on_every_page(client_for, owner):
    text = [
        f"# {HOSTILE}",
        block(HOSTILE, (MarkKind.RUBY, 0, 2, HOSTILE), (MarkKind.NOTE, 3, 3, HOSTILE)),
        Block(BlockKind.NOTE, text=HOSTILE, key=HOSTILE, label=HOSTILE),
        Block(BlockKind.NOTE, text=HOSTILE, key="unmarked", label=HOSTILE),
        Block(BlockKind.IMAGE, text=HOSTILE, key=HOSTILE),
        Block(BlockKind.APPARATUS, text=HOSTILE * 10),
    ]
    alignment = make_alignment(owner, text, [*text, *[HOSTILE] * 20], [(1, 1)] * 2 + [(0, 1)] * 20, title=HOSTILE)
    add_bookmark(owner, alignment, alignment.source.sentences.last())
    save_position(owner, alignment, alignment.source.sentences.last())
    client = client_for(owner)
    assert shown(fetch(client, alignment.reading_url()), "source") == [HOSTILE] * 2
    contents = reverse("reading:contents", args=[alignment.pk])
    search = reverse("reading:search", args=[alignment.pk], query={"q": HOSTILE})
    for url in (alignment.reading_url(), contents, search, reverse("library:index")):
        page = fetch(client, url)
        assert HOSTILE in page.text_content()
        assert not page.xpath("//*[@onerror]")
