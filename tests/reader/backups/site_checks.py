"""Looks at a whole site from inside it. A restored site runs these in a process of its own."""

import json
from hashlib import sha256

from django.apps import apps
from django.test import Client

from reader.accounts.models import User
from reader.dictionaries.models import Dictionary
from reader.library.models import Alignment, Book, Edition, Picture, Sentence, Volume
from reader.library.services.jobs import realign
from reader.review import services as review
from reader.review.models import Change
from tests.factories import PASSWORD, run_jobs, shapes_of


def _as_json(value):
    return json.loads(
        json.dumps(value, default=lambda x: bytes(x).hex() if isinstance(x, bytes | memoryview) else str(x))
    )


def _body(client, path):
    response = client.get(path)
    assert response.status_code == 200, f"{path} answers {response.status_code}"
    return response.getvalue()


def _signed_in(username):
    client = Client(SERVER_NAME="localhost")
    assert client.post("/sign-in/", {"username": username, "password": PASSWORD}).status_code == 302
    return client


def every_row():
    """Read through today's models, and so independently of how a backup writes them."""
    models = apps.get_models(include_auto_created=True)
    return _as_json({model._meta.label_lower: list(model._base_manager.order_by("pk").values()) for model in models})


def as_people_see_it(secrets):
    """What must stay the same in every later version, in the terms of version 1 of the API."""
    admin, reader = (
        Client(SERVER_NAME="localhost", HTTP_AUTHORIZATION=f"Bearer {secrets['token']}"),
        _signed_in("basile"),
    )
    routes = ["passages/?status=all"]
    parts = ("links", "words", "phrases", "changes", "jobs")
    routes += [f"books/{pk}/" for pk in Book.objects.values_list("pk", flat=True)]
    for pk in Edition.objects.values_list("pk", flat=True):
        routes += [f"editions/{pk}/chapters/", f"editions/{pk}/blocks/?limit=500"]
    for pk in Alignment.objects.filter(aligned_at__isnull=False).values_list("pk", flat=True):
        routes += [f"alignments/{pk}/{part}/?limit=500" for part in parts]
    seen = {route: json.loads(_body(admin, f"/api/v1/{route}")) for route in routes}
    assert not any(answer.get("next") for answer in seen.values())

    browser = _signed_in("odile")
    files = [each.get_absolute_url() for each in (*Volume.objects.all(), *Picture.objects.all())]
    return _as_json(
        seen
        | {path: sha256(_body(browser, path)).hexdigest() for path in files}
        | {
            "positions": json.loads(_body(reader, "/api/v1/positions/")),
            "bookmarks": [each.sentence.text for each in apps.get_model("reading.Bookmark").objects.all()],
            "saved words": [str(each) for each in User.objects.get(username="basile").saved_words.all()],
            "notes": list(apps.get_model("reading.Bookmark").objects.order_by("pk").values_list("note", flat=True)),
            "meanings": [each.meaning for each in User.objects.get(username="basile").saved_words.all()],
            "unlisted links": list(Book.objects.order_by("pk").values_list("share_code", "guests__user__username")),
            "dictionaries": [each.unpack().entries for each in Dictionary.objects.all()],
            "accounts": list(
                User.objects.order_by("pk").values_list("username", "is_staff", "storage_limit", "job_limit")
            ),
        }
    )


def exercise_site():
    """Opens the pages, undoes and redoes the whole history, and aligns again. Returns how many changes it undid."""
    odile, browser = User.objects.get(username="odile"), _signed_in("odile")
    story = Alignment.objects.get(book__owner=odile)
    passage = story.passages.first()
    for path in ("/", "/review/history/", story.get_absolute_url(), story.reading_url(), f"/read/{story.pk}/contents/"):
        _body(browser, path)
    assert "lettre" in _body(browser, f"/translations/{story.pk}/words/?word=letter").decode()
    assert _body(browser, f"/translations/{story.pk}/export/?format=epub").startswith(b"PK")
    assert review.study_area(story, passage.area).alternatives

    def state():
        links = story.links.values_list("source_start", "source_end", "target_start", "target_end", "status")
        return shapes_of(story), list(links), list(story.source.sentences.values_list("pk", "text"))

    # A new sentence must not take the id that the undone split will want back.
    undone_split = Change.objects.get(action="split_sentence")
    opening = story.source.sentences.get(text__startswith="In thirty-one years")
    split = review.split_sentence(review.Editor(odile, story), "source", opening.position, len("In thirty-one years "))
    assert Sentence.objects.latest("pk").pk > undone_split.reversals.get().recut["second_id"]
    review.undo_change(odile, review.redo_change(odile, undone_split).original)
    review.undo_change(odile, split)

    corrected, changes = state(), list(Change.objects.filter(original=None, is_undone=False))
    for change in changes:
        review.undo_change(odile, change)
    assert {status for *_, status in state()[1]} == {"automatic"}
    assert story.source.sentences.get(text="She frowned.").bookmarks.exists()
    for change in reversed(changes):
        review.redo_change(odile, change)
    assert state() == corrected

    realign(story)
    run_jobs()
    assert {link for link in corrected[1] if link[-1] != "automatic"} <= set(state()[1])
    assert not Alignment.objects.filter(aligned_at=None).exists(), "the job that was waiting has run"
    return len(changes)
