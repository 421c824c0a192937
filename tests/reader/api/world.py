"""One of everything that a route can name, and helpers to call routes."""

from contextlib import contextmanager

from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import transaction

from reader.library.models import Job
from reader.reading.positions import save_position
from reader.review import services
from tests import factories

V1 = "/api/v1/"
ENGLISH = "The ferry left at six. Nobody waved.\n\nMarthe counted the lamps on the quay.\n"
FRENCH = "Le bac partit à six heures. Personne ne fit signe.\n\nMarthe compta les réverbères du quai.\n"
TABLE = "en\tfr\nThe ferry left. Nobody waved.\tLe bac partit sans un signe.\nIt rained.\t\n"


def upload(name, content):
    return SimpleUploadedFile(name, content.encode() if isinstance(content, str) else content)


def refusal(response):
    """The status and code of an error, after checking its shape."""
    error = response.json()["error"]
    assert response["Content-Type"] == "application/json"
    assert error["message"] and set(error) - {"details"} == {"code", "message"}
    return response.status_code, error["code"]


def make_world(owner, readers=()):
    """The values for every parameter of a path."""
    alignment = factories.make_story(owner)
    other = factories.make_translation(alignment.book, factories.STORY_TARGET, factories.STORY_SHAPES)
    editor, links = services.Editor(owner, alignment), list(alignment.links.all())
    change, undone = (services.confirm_links(editor, link.area) for link in links[:2])
    services.undo_change(owner, undone)
    for reader in (owner, *readers):
        save_position(reader, alignment, alignment.source.sentences.first())
    return {
        "book_id": alignment.book_id,
        "alignment_id": alignment.pk,
        "edition_id": alignment.source_id,
        "passage_id": alignment.passages.first().pk,
        "job_id": other.jobs.create(kind=Job.Kind.ALIGN, method="crf").pk,
        "failed_job_id": other.jobs.create(kind=Job.Kind.ALIGN, method="crf", state=Job.State.FAILED).pk,
        "change_id": change.pk,
        "undone_change_id": undone.pk,
        "file_format": "json",
    }


@contextmanager
def undone_afterwards():
    with transaction.atomic():
        yield
        transaction.set_rollback(True)
