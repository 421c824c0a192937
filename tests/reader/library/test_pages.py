import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from reader.library.models import Alignment, Block, Book, Link, Sentence
from reader.library.sample import create_sample
from reader.library.services import books, jobs
from reader.reading.positions import save_position
from tests.factories import make_alignment, make_story, make_translation, shapes_of


def titles(client, **query):
    return [entry.book.title for entry in client.get("/", query).context["shelf"]]


def count_queries(client, url):
    with CaptureQueriesContext(connection) as queries:
        assert client.get(url).status_code == 200
    return len(queries)


def details(alignment, **changes):
    return {
        "title": "The Ferry",
        "visibility": "private",
        f"language_{alignment.source_id}": "en",
        f"language_{alignment.target_id}": "fr",
    } | changes


def test_a_library_holds_ones_own_and_shared_books(owner, colleague, admin, outsider, client_for):
    for visibility in ("private", "site", "public"):
        make_story(owner, title=visibility, visibility=visibility)
    assert titles(client_for(owner)) == ["public", "site", "private"]
    assert titles(client_for(colleague)) == titles(client_for(admin)) == ["public", "site"]
    assert titles(client_for(outsider)) == ["public"]


def test_search_ignores_case_and_accents_and_combines_with_the_language(owner, client_for):
    make_story(owner, title="L’Été à Noirmoutier")
    make_story(owner, title="Un été russe", languages=("fr", "ru"))
    client = client_for(owner)
    assert titles(client, q="ETE") == ["Un été russe", "L’Été à Noirmoutier"]
    assert titles(client, q="writer l'ete") == titles(client, language="en") == ["L’Été à Noirmoutier"]
    assert titles(client, q="ete", language="ru") == ["Un été russe"]
    assert titles(client, q="%") == titles(client, q="x\0x", language="\0x", page="nonsense") == []


def test_the_library_shows_each_books_state(owner, client_for):
    waiting, cancelled, failed = (create_sample(owner) for _ in range(3))
    jobs.cancel_job(cancelled.jobs.get())
    failed.jobs.update(state="failed")
    page = client_for(owner).get("/").text
    assert reverse("library:progress", args=[waiting.pk]) in page
    assert [page.count(state) for state in ("Waiting for its turn", "Not aligned", "Alignment failed")] == [1, 1, 1]


def test_the_number_of_queries_does_not_grow_with_the_library_or_the_book(aligned, owner, client_for):
    client = client_for(owner)
    few = count_queries(client, "/"), count_queries(client, aligned.get_absolute_url())
    for _ in range(3):
        larger = make_story(owner)
        make_translation(larger.book, ["Eins."], [(10, 1)])
    assert (count_queries(client, "/"), count_queries(client, larger.get_absolute_url())) == few


def test_details_are_corrected_and_found_by_search(aligned, owner, client_for):
    client = client_for(owner)
    fields = details(aligned, title="The Crossing", author="Zoë", visibility="site")
    client.post(reverse("library:edit", args=[aligned.book_id]), fields)
    book = Book.objects.get()
    assert (book.title, book.author, book.visibility) == ("The Crossing", "Zoë", "site")
    assert titles(client, q="zoe") == ["The Crossing"]


def test_a_corrected_language_restarts_the_alignment(owner, client_for):
    sample = create_sample(owner)
    fields = details(sample, **{f"language_{sample.target_id}": "he"})
    client_for(owner).post(reverse("library:edit", args=[sample.book_id]), fields)
    assert Alignment.objects.get().target.direction == "rtl"
    assert [job.state for job in sample.jobs.all()] == ["queued", "cancelled"]


@pytest.mark.parametrize("change", [{"title": " "}, {"title": "x" * 301}, {"visibility": "world"}])
def test_bad_details_change_nothing_and_keep_what_was_typed(aligned, owner, client_for, change):
    fields = details(aligned, author="Someone New", **change)
    response = client_for(owner).post(reverse("library:edit", args=[aligned.book_id]), fields)
    assert response.status_code == 422 and "Someone New" in response.text
    assert Book.objects.get().author == "A. Writer"


def test_the_page_offers_each_translation(aligned, owner, client_for):
    german = make_translation(aligned.book, ["Eins."], [(10, 1)])
    response = client_for(owner).get(german.get_absolute_url())
    assert response.context["alignment"] == german
    assert aligned.reading_url() in response.text and german.reading_url() in response.text


def test_a_finished_upload_goes_on_to_the_reader_unless_there_is_a_caution(aligned, owner, client_for):
    url = f"{aligned.get_absolute_url()}&then=read"
    assert client_for(owner).get(url).url == aligned.reading_url()
    Alignment.objects.update(cautions=["unrelated"])
    assert "do not seem to be translations" in client_for(owner).get(url).text


def test_deleting_a_book_asks_first_and_takes_its_files(
    owner, client_for, stored_files, django_capture_on_commit_callbacks
):
    url = reverse("library:delete", args=[create_sample(owner).book_id])
    assert "for good" in client_for(owner).get(url).text
    assert len(stored_files()) == 2
    with django_capture_on_commit_callbacks(execute=True):
        client_for(owner).post(url)
    assert not any(model.objects.exists() for model in (Book, Block, Sentence, Link))
    assert not stored_files()


def test_deleting_a_translation_spares_the_others_and_never_takes_the_last(aligned, owner, client_for):
    german = make_translation(aligned.book, ["Eins."], [(10, 1)])
    save_position(owner, aligned, aligned.target.sentences.last())
    client = client_for(owner)
    client.post(reverse("library:delete_translation", args=[aligned.pk]))
    response = client.post(reverse("library:delete_translation", args=[german.pk]), follow=True)
    assert "only translation" in response.text
    assert list(Alignment.objects.all()) == [german] and shapes_of(german) == [(10, 1)]
    assert german.book.editions.count() == 2


def test_markup_in_a_book_stays_text(owner, client_for):
    markup = '"><script>{{ 7|add:7 }}</script>'
    alignment = make_alignment(owner, [f"# {markup}", "Cut."], [f"# {markup}"], [(1, 1), (1, 0)], title=markup)
    books.update_book(alignment.book, author=markup)
    for url in ("/", alignment.get_absolute_url(), reverse("library:delete", args=[alignment.book_id])):
        response = client_for(owner).get(url)
        assert "&lt;script&gt;{{ 7|add:7 }}" in response.text and "<script>" not in response.text
        assert "script-src 'self';" in response["Content-Security-Policy"]
