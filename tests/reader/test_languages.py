"""The interface in each shipped language: whole catalogs, and no page that keeps English words."""

import io
import re
import runpy
from zipfile import ZipFile

import pytest
from django.conf import settings
from django.core.files.uploadedfile import SimpleUploadedFile
from lxml import html
from playwright.sync_api import expect

from ebooks import limits
from reader.library.models.jobs import TOO_SLOW
from tests.browsing import PHONE
from tests.reader.security import routes
from tests.reader.security.books import make_book_of

update = runpy.run_path(str(settings.LOCALE_PATHS[0] / "update.py"))
PLACEHOLDER = re.compile(r"%(?:\(\w+\))?s")
MARKUP = re.compile(r"<[^>]*>|&\w*;?")
JAPANESE = {"Accept-Language": "ja"}
# Names that no language translates, and the fixture's own words.
KEPT = re.compile(
    r"Enface|FreeDict|^En$|^face$|API|EPUB|JSON|TMX|[TC]SV|XCES|hunalign|crf|lbp|moore|maxent|paragraphs|ZZZ.*|admin"
)


def forms_of(text):
    return [text] if isinstance(text, str) else list(text)


@pytest.mark.slow
@pytest.mark.parametrize("domain", update["DOMAINS"])
def test_every_message_has_a_sound_translation_that_is_compiled(domain):
    wanted = {message.id for message in update["find_messages"](domain) if message.id}
    assert len(wanted) > 80
    for path in update["catalog_paths"](domain).values():
        catalog = update["read_catalog"](path)
        assert {message.id for message in catalog if message.id} == wanted, f"{path}: run `make translations`"
        assert path.with_suffix(".mo").read_bytes() == update["compiled"](catalog), "run `make translations`"
        for message in (message for message in catalog if message.id):
            english = forms_of(message.id)[-1]
            assert len(forms_of(message.string)) == (catalog.num_plurals if message.pluralizable else 1)
            for text in forms_of(message.string):
                assert text and not message.fuzzy, (path, english)
                assert sorted(PLACEHOLDER.findall(text)) == sorted(PLACEHOLDER.findall(english)), (path, english)
                assert "%" not in PLACEHOLDER.sub("", text.replace("%%", "")), (path, english)
                # Templates trust a translation, also inside an attribute.
                assert sorted(MARKUP.findall(text)) == sorted(MARKUP.findall(english)), (path, english)
                assert not set(MARKUP.sub("", text)) & set("\"'<>"), (path, english)


def words_on(response):
    page = html.fromstring(response.content.decode())
    for node in page.xpath("//script | //kbd | //code | //bdi | //body//*[@lang or @dir='auto'][not(self::input)]"):
        if node.get("lang") != response["Content-Language"]:
            node.drop_tree()
    return {text.strip() for text in page.xpath("//text() | //@title | //@aria-label | //@placeholder")}


def data_on(response):
    return html.fromstring(response.content.decode()).xpath("//@*[starts-with(name(), 'data-s')] | //progress/@value")


@pytest.mark.slow
def test_no_page_keeps_english_words_or_writes_a_decimal_comma_for_a_script(admin, client_for):
    names = routes.names_in(make_book_of("ZZZ", admin), admin, "ZZZ")
    client, pages = client_for(admin), 0
    for route in (*routes.OWNED, *routes.LISTS, *routes.FOR_ADMINS, *routes.BOOKLESS):
        path, fields = routes.address(route, names), {"q": "ZZZ", "word": "ZZZ", "source": 0, "position": 0}
        english = client.get(path, fields | {"side": "source"})
        if route.startswith(("api/", "admin/")) or not english["Content-Type"].startswith("text/html"):
            continue
        if english.content:
            pages += 1
            japanese, german = (
                client.get(path, fields | {"side": "source"}, headers={"Accept-Language": code})
                for code in ("ja", "de")
            )
            kept = {
                text for text in words_on(english) & words_on(japanese) if re.search("[a-z]{2}", KEPT.sub("", text))
            }
            assert not kept, path
            assert data_on(german) == data_on(english), path
    assert pages > 25


@pytest.mark.parametrize(
    ("asked", "chosen", "shown"),
    [("de-AT,en;q=0.5", "", "de"), ("zh-CN", "", "zh-hans"), ("fi", "", "en"), ("de", "ru", "ru"), ("fr", "xx", "fr")],
)
def test_the_browser_decides_unless_the_person_chose(asked, chosen, shown, owner, client_for):
    client = client_for(owner)
    client.cookies[settings.LANGUAGE_COOKIE_NAME] = chosen
    assert f'<html lang="{shown}"' in client.get("/", headers={"Accept-Language": asked}).text


@pytest.mark.parametrize("isolated", [False, True])
def test_a_refused_file_is_explained_in_the_readers_language(isolated, owner, client_for, monkeypatch):
    if isolated:
        monkeypatch.setattr(limits, "ISOLATED_ABOVE_BYTES", 0)
    files = {side: SimpleUploadedFile("a.rtf", rb"{\rtf1 A ferry.}") for side in ("original", "translation")}
    answer = client_for(owner).post("/books/new/", files, headers={"Accept-Language": "de"})
    assert "a.rtf: RTF-Dateien können nicht gelesen werden. Speichern Sie die Datei als DOCX." in answer.text


def test_what_a_worker_stored_in_english_is_translated_when_shown(aligned, owner, client_for):
    job = aligned.jobs.create(kind="align", state="running", stage="Drafting the alignment")
    client = client_for(owner)
    assert (
        client.get(f"/translations/{aligned.pk}/progress/", headers=JAPANESE).json()["doing"]
        == "対応付けの下書きを作成中"
    )
    aligned.jobs.filter(pk=job.pk).update(state="failed", error=TOO_SLOW % 60)
    assert "上限の 60 秒を超えました。" in client.get(aligned.get_absolute_url(), headers=JAPANESE).text


def test_exports_are_labelled_in_the_readers_language_and_the_api_stays_english(aligned, owner, client_for):
    def epub_at(address):
        with ZipFile(io.BytesIO(client_for(owner).get(address, headers=JAPANESE).getvalue())) as epub:
            return "".join(epub.read(name).decode() for name in epub.namelist() if name.endswith(".xhtml"))

    assert 'lang="ja" dir="ltr">訳文にありません' in epub_at(f"/translations/{aligned.pk}/export/?format=epub")
    assert 'lang="en" dir="ltr">Not in the translation' in epub_at(f"/api/v1/alignments/{aligned.pk}/exports/epub/")


@pytest.mark.browser
def test_choosing_a_language_reaches_the_scripts_and_their_plurals(open_page, aligned, owner):
    page = open_page(owner, locale="fr-FR")
    page.goto(aligned.reading_url(0))
    page.get_by_role("button", name="Affichage").click()
    page.get_by_label("Langue de l’interface").select_option("ru")
    expect(page.locator("html")).to_have_attribute("lang", "ru")
    page.get_by_role("link", name="Исправить").click()
    expect(page.locator("#progress-words")).to_contain_text("Решено в этой книге")
    english = "%(count)s more link of this passage is folded away. Show more"
    forms = page.evaluate("text => [21, 3, 11].map(count => ngettext(text, '', count).split(' ')[3])", english)
    assert forms == ["связь", "связи", "связей"]

    page.locator(".menu summary").click()
    page.get_by_label("Язык интерфейса").select_option("")
    expect(page.locator("html")).to_have_attribute("lang", "fr")


@pytest.mark.browser
@pytest.mark.parametrize("locale", ["de", "fr", "ru"])
def test_the_longest_languages_fit_a_phone(locale, open_page, aligned, admin):
    page = open_page(admin, locale=locale, **PHONE)
    book = aligned.get_absolute_url()
    for path in (
        "/",
        book,
        "/books/new/",
        "/people/",
        "/review/",
        f"/review/{aligned.pk}/?source=0",
        aligned.reading_url(0),
    ):
        page.goto(path)
        page.evaluate("document.querySelectorAll('details:not(.menu)').forEach((each) => (each.open = true))")
        assert page.evaluate("document.documentElement.scrollWidth") <= PHONE["viewport"]["width"], path
