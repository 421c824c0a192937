"""Every route of the site, by who may use it."""

import re

from django.urls import URLResolver, get_resolver

from reader.accounts.invitations import invite
from reader.accounts.models import Invitation
from reader.api.models import Token
from reader.api.tokens import create_token
from reader.dictionaries.services import add_dictionary
from reader.library.models import Picture, Volume

# Routes that name a book, a part of one, or anything else that belongs to one user.
OWNED = """
    books/<book_id>/  books/<book_id>/details/  books/<book_id>/delete/  books/<book_id>/translations/new/
    offline/<alignment_id>/  opds/<alignment_id>.epub  opds/covers/<picture_id>/
    books/<book_id>/share/  read/<alignment_id>/bookmarks.tsv  read/<alignment_id>/others/
    books/<book_id>/read/  pictures/<picture_id>/  volumes/<volume_id>/
    jobs/<job_id>/cancel/  jobs/<job_id>/retry/
    translations/<alignment_id>/progress/  translations/<alignment_id>/align/  translations/<alignment_id>/delete/
    translations/<alignment_id>/export/  translations/<alignment_id>/words/  translations/<alignment_id>/words/links/
    translations/<alignment_id>/words/card/  translations/<alignment_id>/words/glossary/
    read/<alignment_id>/text/  read/<alignment_id>/contents/  read/<alignment_id>/search/
    read/<alignment_id>/position/  read/<alignment_id>/bookmarks/  read/<alignment_id>/reports/
    review/<alignment_id>/  review/<alignment_id>/state/  review/<alignment_id>/act/  review/<alignment_id>/study/
    review/<alignment_id>/search/  review/<alignment_id>/gold.zip
    review/history/<change_id>/undo/  review/history/<change_id>/redo/
    words/<saved_word_id>/remove/  words/<saved_word_id>/meaning/  tokens/<token_id>/revoke/
    api/v1/books/<book_id>/  api/v1/books/<book_id>/translations/  api/v1/books/<book_id>/position/
    api/v1/editions/<edition_id>/  api/v1/editions/<edition_id>/chapters/  api/v1/editions/<edition_id>/blocks/
    api/v1/alignments/<alignment_id>/  api/v1/alignments/<alignment_id>/jobs/  api/v1/alignments/<alignment_id>/links/
    api/v1/alignments/<alignment_id>/words/  api/v1/alignments/<alignment_id>/search/
    api/v1/alignments/<alignment_id>/phrases/  api/v1/alignments/<alignment_id>/lookup/
    api/v1/alignments/<alignment_id>/exports/<file_format>/  api/v1/alignments/<alignment_id>/reports/
    api/v1/alignments/<alignment_id>/changes/  api/v1/changes/<change_id>/undo/  api/v1/changes/<change_id>/redo/
    api/v1/passages/<passage_id>/  api/v1/passages/<passage_id>/alternatives/
    api/v1/jobs/<job_id>/  api/v1/jobs/<job_id>/cancel/  api/v1/jobs/<job_id>/retry/
""".split()  # noqa: SIM905
# Routes that list things from many books. The first is the library.
LISTS = [
    "",
    "review/",
    "review/history/",
    "words/",
    "words/anki/",
    "opds/",
    "api/v1/books/",
    "api/v1/passages/",
    "api/v1/positions/",
]
# Routes for admins, besides Django's admin site.
FOR_ADMINS = """
    people/  people/<user_id>/reset/  invitations/<invitation_id>/withdraw/
    dictionaries/  dictionaries/<dictionary_id>/remove/
""".split()  # noqa: SIM905
# Routes that show nothing of any book.
BOOKLESS = """
    healthz  setup/  sign-in/  sign-out/  join/  join/<code>/  reset/<uidb64>/<token>/  account/  tokens/
    admin/password_change/  books/new/  books/sample/  books/import/  shared/<code>/  review/accept/
    offline/  service-worker.js  opds/search.xml  translations/<language>.js
    api/v1/  api/v1/schema/  api/v1/docs/  api/v1/imports/
""".split()  # noqa: SIM905


def every_route(patterns=None, prefix=""):
    for pattern in get_resolver().url_patterns if patterns is None else patterns:
        route = re.sub(r"\(\?P(<\w+>).*?\)", r"\1", str(pattern.pattern)).strip("^$")
        route = prefix + re.sub(r"<\w+:", "<", route)
        yield from every_route(pattern.url_patterns, route) if isinstance(pattern, URLResolver) else [route]


def admin_site_routes():
    return sorted({route for route in every_route() if route.startswith("admin/")} - set(BOOKLESS))


def address(route, names):
    return "/" + re.sub(r"<(\w+)>", lambda found: str(names[found[1]]), route)


def names_in(alignment, admin, label):
    """A value for each parameter of a route. The book needs a picture, a file, a passage, a change and a saved word."""
    owner = alignment.book.owner
    create_token(owner, label[:100])
    invite(admin, label[:100])
    return {
        "book_id": alignment.book_id,
        "alignment_id": alignment.pk,
        "edition_id": alignment.source_id,
        "picture_id": Picture.objects.filter(edition=alignment.source).first().pk,
        "volume_id": Volume.objects.filter(edition=alignment.source).first().pk,
        "job_id": alignment.jobs.create(kind="align", method="crf", state="failed", error=label).pk,
        "passage_id": alignment.passages.first().pk,
        "change_id": alignment.changes.first().pk,
        "saved_word_id": owner.saved_words.first().pk,
        "token_id": Token.objects.filter(user=owner).first().pk,
        "user_id": owner.pk,
        "invitation_id": Invitation.objects.first().pk,
        "dictionary_id": add_dictionary({f"{label}.tsv": f"ferry\t{owner}\n".encode()}, "en", "fr").pk,
        "file_format": "json",
        "language": "fr",
        "code": "unknown",
        "uidb64": "MQ",
        "token": "unknown",
    }
