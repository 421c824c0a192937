"""A title, text and file name made of HTML, template, SQL, spreadsheet and header syntax stay plain text."""

import csv
import io
import json
from email.message import Message
from html import escape
from zipfile import ZipFile

import pytest
from django.core.cache import cache
from lxml import etree
from playwright.sync_api import expect

from ebooks.exports import FORMATS, Layout
from reader.library.models import Book
from tests.factories import make_translation
from tests.reader.security import routes
from tests.reader.security.books import make_book_of

pytestmark = pytest.mark.slow

HOSTILE = (
    "=1+1\"'><x-injected></script></title></textarea><x-injected>]]>--> x=\" data-injected=\"' data-injected='"
    "{{ 7|add:4235 }}{% debug %}%s{0}&lt;\\'); DROP TABLE library_book;--"
)
FIELDS = {"q": HOSTILE, "word": HOSTILE, "next": HOSTILE, "source": 0, "side": "source", "position": 0}
INJECTED = "x-injected, [data-injected]"


@pytest.fixture
def alignment(admin):
    cache.clear()
    return make_book_of(HOSTILE, admin)


@pytest.fixture
def names(alignment, admin):
    return routes.names_in(alignment, admin, HOSTILE)


@pytest.fixture
def page(open_page, admin):
    """Without the content security policy, which is the second defence."""
    return open_page(admin, bypass_csp=True)


def assert_plain(page):
    assert page.locator(INJECTED).count() == 0, page.url
    assert "4242" not in page.locator("html").text_content(), page.url


def assert_shown(place):
    expect(place).to_contain_text(HOSTILE)
    assert_plain(place.page)


@pytest.mark.browser
def test_on_every_page(page, names, admin, client_for):
    everyones = (*routes.OWNED, *routes.LISTS, *routes.FOR_ADMINS, *routes.BOOKLESS)
    book, job = (f"/admin/library/{model}/{names[f'{model}_id']}/" for model in ("book", "job"))
    paths = [routes.address(route, names) for route in everyones if not route.startswith("api/v1/")]
    asked = [(path, fields) for path in paths for fields in ({}, FIELDS, FIELDS | {"q": "ferry", "word": "ferry"})]
    asked += [
        (path, {})
        for path in ("/admin/library/book/", "/admin/library/job/", f"{book}change/", f"{book}delete/", f"{job}change/")
    ]
    client, showing, seen = client_for(admin), set(), set()
    for path, fields in asked:
        response = client.get(path, fields)
        if response.status_code == 200 and response["Content-Type"].startswith("text/html"):
            if (path, len(response.content)) in seen:
                continue
            seen.add((path, len(response.content)))
            page.goto(f"{path}?{response.request['QUERY_STRING']}")
            assert_plain(page)
            # Lists shorten a long title.
            if HOSTILE[:40] in page.locator("body").text_content():
                showing.add(path)
    expected = """
        books/<book_id>/  books/<book_id>/read/  books/<book_id>/delete/  read/<alignment_id>/contents/
        read/<alignment_id>/search/  review/  review/history/  review/<alignment_id>/  words/
        translations/<alignment_id>/words/
    """
    assert {"/", "/admin/library/book/", *(routes.address(route, names) for route in expected.split())} <= showing


@pytest.mark.browser
def test_in_what_scripts_put_on_a_page(page, alignment):
    position = alignment.source.sentences.last().position
    page.goto(alignment.reading_url(position))
    assert HOSTILE in page.title()
    page.keyboard.press("2")
    assert_shown(page.locator(".woven .heading").first)
    page.get_by_role("button", name="Display").click()
    page.get_by_label("Sentences").check()
    page.get_by_role("button", name="Display").click()
    for key, place in (("2", ".couple"), ("3", ".gloss"), ("c", ".chapters")):
        page.keyboard.press(key)
        assert_shown(page.locator(place).last)
    page.keyboard.press("Escape")
    page.keyboard.press("1")
    page.locator(".note-mark").first.click()
    assert_shown(page.locator(".note.open"))

    page.goto(f"/review/{alignment.pk}/?source={position}")
    assert_shown(page.locator("main"))


@pytest.mark.browser
def test_on_a_words_card_and_in_other_translations(page, alignment):
    other = make_translation(alignment.book, [HOSTILE] * 4)
    position = alignment.source.sentences.last().position
    page.goto(alignment.reading_url(position))
    page.keyboard.press("w")
    expect(page.locator("#picked-word")).to_contain_text("ferry")
    assert_plain(page)
    page.get_by_role("button", name="In other translations").click()
    assert_shown(page.locator("#others"))
    page.goto(f"{alignment.reading_url(0)}&compare={other.pk}")
    assert_shown(page.locator(".comparison-row").last)


@pytest.mark.browser
def test_on_the_shelf_of_a_device(page, alignment):
    page.goto(alignment.get_absolute_url())
    page.get_by_role("button", name="Keep on this device").click()
    expect(page.get_by_text("Available offline")).to_be_visible()
    page.goto("/offline/")
    assert_shown(page.locator("main"))


@pytest.mark.browser
def test_from_the_upload_form_to_the_deleted_book(page):
    def choose(side, content):
        file = {"name": f"{HOSTILE.replace('/', '')}.html", "mimeType": "text/html", "buffer": content}
        page.locator(f"input[name={side}]").set_input_files(file)

    html = f"<!doctype html><title>{escape(HOSTILE)}</title><p>The ferry left. {escape(HOSTILE)}</p>"
    page.goto("/books/new/")
    choose("original", html.encode())
    choose("translation", html.encode())
    expect(page.locator(".volume-name").first).to_contain_text("<x-injected>")
    assert_plain(page)
    page.get_by_role("button", name="Align").click()
    assert_shown(page.locator("h1"))
    page.goto(f"/books/{Book.objects.get().pk}/delete/")
    page.get_by_role("button", name="Delete").click()
    assert_shown(page.locator(".notice"))


@pytest.mark.parametrize("path", ["/books/new/", "/books/import/", "/dictionaries/"])
def test_in_the_refusal_of_a_file(path, admin, client_for):
    file = io.BytesIO(b"\0\1\2\3" * 9)
    file.name = "<x-injected>.txt"
    fields = {"source_language": "en", "target_language": "fr"}
    fields[{"/books/new/": "original", "/books/import/": "file", "/dictionaries/": "upload"}[path]] = file
    text = client_for(admin).post(path, fields).text
    assert "&lt;x-injected&gt;.txt" in text and "<x-injected" not in text


def test_in_the_headers_of_every_download(names, admin, client_for):
    downloads = [f"translations/<alignment_id>/export/?format={name}" for name in FORMATS]
    downloads += ["volumes/<volume_id>/", "translations/<alignment_id>/words/glossary/", "words/anki/"]
    downloads += ["api/v1/alignments/<alignment_id>/exports/<file_format>/", "review/<alignment_id>/gold.zip"]
    downloads += ["opds/<alignment_id>.epub", "read/<alignment_id>/bookmarks.tsv"]
    file_names = {}
    for route in downloads:
        response = client_for(admin).get(routes.address(route, names))
        headers = Message()
        headers["Content-Disposition"] = response["Content-Disposition"]
        assert [name for name, _ in headers.get_params(header="Content-Disposition")] == ["attachment", "filename"]
        assert response["X-Content-Type-Options"] == "nosniff"
        assert not any("\n" in value or "\r" in value for value in response.headers.values())
        file_names[route] = headers.get_filename()
    assert file_names["volumes/<volume_id>/"].endswith("DROP TABLE library_book;-- X-Injected: 1.txt")


def texts_of(name, content):
    """The texts that a program which reads this kind of file would find."""
    if content.startswith(b"PK"):
        members = ZipFile(io.BytesIO(content))
        assert not any(sign in each for each in members.namelist() for sign in ("..", "<", "\\"))
        return [text for each in members.namelist() for text in texts_of(each, members.read(each))]
    if name.endswith((".xml", ".xhtml", ".opf", ".ncx", ".tmx", ".html")):
        tree = etree.HTML(content) if name.endswith(".html") else etree.XML(content)
        assert not tree.xpath("//*[local-name() = 'x-injected' or @data-injected]"), name
        return list(tree.itertext())
    text = content.decode("utf-8-sig", errors="replace")
    if name.endswith((".csv", ".tsv")):
        cells = [
            cell
            for row in csv.reader(io.StringIO(text), delimiter="," if name.endswith(".csv") else "\t")
            for cell in row
        ]
        assert not any(cell.startswith("=") for cell in cells), name
        return cells
    if name.endswith(".json"):
        return [sentence for link in json.loads(text)["links"] for sentence in link["source"]]
    return [text]


def test_in_every_export(alignment, admin, client_for):
    choices = [{"format": name} for name in FORMATS] + [{"format": "epub", "layout": each.value} for each in Layout]
    choices += [
        each | {"phrases": "on"} for each in choices if each["format"] not in {"links", "ladder", "xces", "sentences"}
    ]
    for fields in choices:
        content = client_for(admin).get(f"/translations/{alignment.pk}/export/", fields).getvalue()
        texts = texts_of(FORMATS[fields["format"]].extension, content)
        holds_only_numbers = fields["format"] in {"links", "ladder"}
        wanted = "x-injected" if "phrases" in fields else HOSTILE
        assert holds_only_numbers or any(wanted in text for text in texts), fields
    for name, path in {".xml": "/opds/", ".tsv": f"/read/{alignment.pk}/bookmarks.tsv"}.items():
        assert any(HOSTILE in text for text in texts_of(name, client_for(admin).get(path).getvalue())), path
    anki = client_for(admin).get("/words/anki/").text
    assert "&lt;x-injected&gt;" in anki and "<x-injected" not in anki


@pytest.mark.browser
def test_in_an_exported_page_opened_from_the_disk(page, alignment, admin, client_for, tmp_path):
    exported = client_for(admin).get(f"/translations/{alignment.pk}/export/", {"format": "html"})
    (tmp_path / "book.html").write_bytes(exported.getvalue())
    page.goto((tmp_path / "book.html").as_uri())
    assert_shown(page.locator("h1").first)


def test_in_a_search(alignment, admin, client_for):
    def count(path, words):
        return client_for(admin).get(f"/api/v1/{path}", {"q": words}).json()["count"]

    for path in ("books/", f"alignments/{alignment.pk}/search/"):
        assert count(path, "'); DROP TABLE library_book;--")
        assert not any(count(path, words) for words in ("DROP%book", "DR_P", "zz'OR'1'='1"))
