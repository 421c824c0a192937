"""axe on every page of the site, in every theme. Pages are found from the URL patterns, so a new one is checked too."""

import pytest
from axe_playwright_python.sync_playwright import Axe
from django.contrib.auth.tokens import default_token_generator
from django.urls import get_resolver, reverse
from django.utils.http import urlsafe_base64_encode
from playwright.sync_api import expect

from reader.accounts.invitations import invite
from reader.library.models import Job
from reader.library.services import books
from reader.reading.bookmarks import add_bookmark
from reader.reading.positions import save_position
from tests.browsing import PHONE
from tests.factories import make_document, make_story
from tests.reader.reading.books import make_chaptered_book, make_rich_book
from tests.reader.reading.phrased import make_phrased_book
from tests.reader.words.farm import make_farm

pytestmark = pytest.mark.browser

AXE = Axe().axe_script
# A theme changes colours only, so after the first only the rules about colour run again.
FIND_VIOLATIONS = """async () => {
  const found = [];
  for (const theme of ["light", "sepia", "dark"]) {
    document.documentElement.dataset.theme = theme;
    for (const fade of document.getAnimations()) if (fade instanceof CSSTransition) fade.finish();
    const rules = theme === "light" ? {} : { runOnly: ["color-contrast", "link-in-text-block"] };
    const { violations } = await axe.run({ resultTypes: ["violations"], preload: false, ...rules });
    for (const { id, impact, nodes } of violations) {
      if (["serious", "critical"].includes(impact)) found.push(`${theme}: ${id} at ${nodes[0].target}`);
    }
  }
  return found;
}"""


def violations(page):
    if not page.evaluate("'axe' in window"):
        page.evaluate(AXE)
    return [f"{page.url} {each}" for each in page.evaluate(FIND_VIOLATIONS)]


def addresses(ids):
    """Every app's named addresses that take only these ids. Django's own admin pages are sampled below."""
    for namespace, (_, resolver) in get_resolver().namespace_dict.items():
        for name in resolver.reverse_dict if namespace != "admin" else ():
            [(_, parameters), *_], *_ = resolver.reverse_dict[name]
            if isinstance(name, str) and set(parameters) <= set(ids):
                yield reverse(f"{namespace}:{name}", kwargs={parameter: ids[parameter] for parameter in parameters})


def is_page(client, url):
    response = client.get(url)
    return response.status_code == 200 and not response.streaming and response.content.lower().startswith(b"<!doctype")


def test_the_check_finds_a_fault_in_one_theme(open_page, owner):
    page = open_page(owner)
    page.goto("/")
    page.locator("h1").evaluate("heading => (heading.style.color = '#222')")
    assert [each.split()[1:3] for each in violations(page)] == [["dark:", "color-contrast"]]


def test_every_page_of_a_signed_in_admin(open_page, client_for, admin):
    alignment = make_story(admin)
    sentence = alignment.source.sentences.last()
    save_position(admin, alignment, sentence)
    add_bookmark(admin, alignment, sentence)
    waiting, failed = (books.add_translation(alignment.book, books.Upload(make_document(["Ja."], "de"))) for _ in "12")
    failed.jobs.update(state=Job.State.FAILED, error="The worker stopped.")

    client = client_for(admin)
    ids = {"book_id": alignment.book_id, "alignment_id": alignment.pk, "sentence_id": sentence.pk}
    urls = [url for url in addresses(ids) if is_page(client, url)]
    assert {"/", reverse("reading:read", args=[alignment.book_id]), reverse("review:queue")} < set(urls)
    urls += [
        reverse("reading:search", args=[alignment.pk], query={"q": "the"}),
        reverse("library:book", args=[alignment.book_id], query={"translation": waiting.pk}),
        reverse("library:book", args=[alignment.book_id], query={"translation": failed.pk}),
        reverse("admin:index"),
        reverse("admin:library_book_changelist"),
    ]
    page, found = open_page(admin), []
    for url in urls:
        page.goto(url)
        found += violations(page)
    assert not found, "\n".join(found)


def test_the_pages_of_a_visitor_on_a_phone(open_page, django_user_model):
    page = open_page(expected_errors=["404"], **PHONE)
    page.goto(reverse("accounts:setup"))
    found = violations(page)
    admin = django_user_model.objects.create_superuser("admin")
    alignment = make_rich_book(admin, visibility="public")
    reset = [urlsafe_base64_encode(str(admin.pk).encode()), default_token_generator.make_token(admin)]
    entrances = [reverse("accounts:sign_in"), invite(admin, ""), reverse("accounts:reset", args=reset)]
    for url in ("/", *entrances, "/nowhere/", alignment.reading_url()):
        page.goto(url)
        found += violations(page)
    assert not found, "\n".join(found)


def test_every_state_of_the_reading_page(open_page, owner, aligned):
    page = open_page(owner)
    page.goto(make_chaptered_book(owner, preface=15, chapters=1).reading_url())
    found = violations(page)
    page.goto(aligned.reading_url(aligned.links.get(confidence__lt=0.5).source_start))
    for key, shows in (("2", ".couple"), ("3", ".gloss"), ("?", "#keys"), ("c", ".chapters"), ("r", "#report")):
        page.keyboard.press(key)
        expect(page.locator(shows).first).to_be_visible()
        found += violations(page)
        page.evaluate("document.querySelector('dialog[open]')?.close()")
    page.get_by_role("button", name="Display").click()
    assert found + violations(page) == []


def test_phrases_in_every_layout(open_page, owner):
    page, found = open_page(owner), []
    page.goto(make_phrased_book(owner).reading_url())
    page.get_by_text("at the top").click()
    for key, shows in (("1", ".lit-phrase"), ("2", ".echo"), ("3", ".gloss-more"), ("s", ".gloss.whole")):
        page.keyboard.press(key)
        expect(page.locator(shows).first).to_be_visible()
        found += violations(page)
    assert not found, "\n".join(found)


def test_the_word_card_and_the_pages_it_leads_to(open_page, owner):
    alignment, page = make_farm(owner), open_page(owner)
    page.goto(alignment.reading_url())
    page.keyboard.press("w")
    expect(page.locator("#picked-word")).to_be_visible()
    page.keyboard.press("d")
    save = page.get_by_role("button", name="Save this word")
    expect(save).to_be_visible()
    found = violations(page)
    with page.expect_response(lambda response: response.request.method == "POST" and "/words/" in response.url):
        save.click()
    for url in (reverse("words:saved"), reverse("words:word", args=[alignment.pk], query={"word": "black"})):
        page.goto(url)
        found += violations(page)
    assert not found, "\n".join(found)
