"""Anthologies and title pages, on the site and in the command."""

import json
import subprocess
import sys

import pytest

from ebooks.document import BookFile
from reader.library import queries
from reader.library.forms import DetailsForm
from reader.library.services import books, jobs
from tests.anthologies import anthology_text, story
from tests.factories import run_jobs

pytestmark = pytest.mark.slow


def upload(name, text):
    return books.read_upload([BookFile(name, text.encode())])


def test_a_new_translation_is_reordered_once_and_its_page_says_so(owner, client):
    original, translation = (
        upload("a.txt", anthology_text([1, 2, 3], "en")),
        upload("b.txt", anthology_text([3, 1, 2], "ru")),
    )
    alignment = books.create_book(owner, original, translation)
    run_jobs()
    alignment.refresh_from_db()
    assert alignment.is_ready, queries.latest_job(alignment).error
    rows = list(alignment.target.sentences.values_list("pk", "position", "text"))
    assert " ".join(row[2] for row in rows).split() == anthology_text([1, 2, 3], "ru").split()
    client.force_login(owner)
    assert "put in the original’s order" in client.get(alignment.get_absolute_url()).text

    jobs.realign(alignment)
    run_jobs()
    assert list(alignment.target.sentences.values_list("pk", "position", "text")) == rows


def test_the_title_page_gives_the_details_and_the_owner_can_change_them(owner):
    prose = "\n\n".join(story(1, "en")[1:]) + "\n"
    page = "THE FERRY\n\nby\n\nAnne Morel\n\nTranslated from the French by J. K. Reed\n\n1902\n\n"
    alignment = books.create_book(
        owner, upload("fr.txt", "Chapitre I\n\n" + prose + "\nChapitre II\n\n" + prose), upload("en.txt", page + prose)
    )
    book, edition = alignment.book, alignment.target
    assert (book.title, book.author, edition.translator, edition.year) == (
        "THE FERRY",
        "Anne Morel",
        "J. K. Reed",
        1902,
    )
    given = {name: field.initial or "" for name, field in DetailsForm(book).fields.items()}
    form = DetailsForm(book, given | {f"translator_{edition.pk}": "Jo Reed", f"year_{edition.pk}": "1903"})
    assert form.is_valid(), form.errors
    form.save()
    edition.refresh_from_db()
    assert (edition.translator, edition.year) == ("Jo Reed", 1903)


def test_the_command_reorders_unless_it_is_told_not_to(tmp_path):
    (tmp_path / "a.txt").write_text(anthology_text([1, 2], "en"))
    (tmp_path / "b.txt").write_text(anthology_text([2, 1], "ru"))
    for options, first in (([], 1), (["--keep-order"], 2), (["--sentences"], 2)):
        command = [sys.executable, "-m", "enface", "align", "--format=json", "--no-vectors", *options]
        done = subprocess.run([*command, tmp_path / "a.txt", tmp_path / "b.txt"], capture_output=True, check=True)
        result = json.loads(done.stdout)
        assert result.get("reordered", False) == (not options)
        assert next(link["target"][0] for link in result["links"] if link["target"]) == story(first, "ru")[0]
