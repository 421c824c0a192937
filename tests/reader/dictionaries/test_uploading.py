import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse
from playwright.sync_api import expect

import alignment as engine
import ebooks
from reader.dictionaries.models import Dictionary
from reader.dictionaries.queries import dictionary_for
from reader.dictionaries.services import add_dictionary
from reader.library.services import jobs
from reader.words import link_job
from tests.factories import run_jobs

WORDS = "ferry\tbac\nisland\tîle\n".encode()


def upload(client, content=WORDS, languages=("en", "fr")):
    form = {"source_language": languages[0], "target_language": languages[1]}
    files = {} if content is None else {"upload": SimpleUploadedFile("words.tsv", content)}
    return client.post(reverse("dictionaries:index"), form | files)


def test_dictionaries_of_both_directions_serve_as_one(admin, client_for):
    upload(client_for(admin))
    upload(client_for(admin), "bac,ferry\nété,summer\n".encode("cp1252"), ("fr", "en"))
    assert dictionary_for("en", "fr").entries == (("ferry", "bac"), ("island", "île"), ("summer", "été"))
    assert ("île", "island") in dictionary_for("fr", "en").entries
    assert dictionary_for("en", "de") is None


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({}, "already here"),
        ({"content": None}, "required"),
        ({"content": b""}, "empty"),
        ({"content": b"ferry\tbac\nisland\n"}, "words.tsv: line 2"),
        ({"content": bytes(range(32)) * 2}, "words.tsv"),
        ({"content": b"a\tb\n" * 30}, "larger than the limit"),
    ],
)
def test_a_refused_upload_says_why_and_keeps_the_chosen_languages(admin, client_for, monkeypatch, options, cause):
    monkeypatch.setattr(ebooks, "MAX_UPLOAD_BYTES", 100)
    upload(client_for(admin))
    response = upload(client_for(admin), **options)
    assert response.status_code == 422
    assert cause in response.text
    assert 'value="fr" selected' in response.text
    assert Dictionary.objects.count() == 1


@pytest.mark.parametrize(("person", "status"), [("owner", 404), ("outsider", 302)])
def test_only_admins_manage_dictionaries(request, client_for, person, status):
    client, kept = client_for(request.getfixturevalue(person)), add_dictionary({"a.tsv": b"tar\tgoudron"}, "en", "fr")
    responses = (
        client.get(reverse("dictionaries:index")),
        upload(client),
        client.post(reverse("dictionaries:remove", args=[kept.pk])),
    )
    assert [response.status_code for response in responses] == [status] * 3
    assert list(Dictionary.objects.all()) == [kept]


def test_the_sentence_and_word_aligners_are_given_the_dictionary(aligned, monkeypatch):
    given = {}

    def watch(module, name):
        real = getattr(module, name)

        def watched(*arguments, **options):
            given[name] = options.get("dictionary")
            return real(*arguments, **options)

        monkeypatch.setattr(module, name, watched)

    watch(engine, "align")
    watch(link_job, "align_pairs")
    add_dictionary({"words.tsv": b"bac\tferry"}, "fr", "en")
    jobs.realign(aligned)
    run_jobs()
    assert given == dict.fromkeys(("align", "align_pairs"), engine.Dictionary((("ferry", "bac"),)))


@pytest.mark.browser
def test_an_admin_adds_and_removes_a_dictionary(open_page, admin):
    page = open_page(admin)
    page.goto("/")
    page.locator(".masthead summary").click()
    page.get_by_role("link", name="Dictionaries").click()
    page.get_by_label("From").select_option("English")
    page.get_by_label("To", exact=True).select_option("French")
    page.get_by_label("File").set_input_files({"name": "<b>mine.tsv", "mimeType": "text/plain", "buffer": WORDS})
    page.get_by_role("button", name="Add the dictionary").click()
    expect(page.get_by_role("row").last.get_by_role("cell")).to_have_text(
        ["English and French<b>mine.tsv", "2", "Remove"]
    )
    page.get_by_role("button", name="Remove").click()
    expect(page.get_by_text("There are none yet.")).to_be_visible()
