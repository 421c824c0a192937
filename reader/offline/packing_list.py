"""Lists all that a browser must store to read one translation offline."""

from functools import cache
from hashlib import sha256
from typing import Any

from django.conf import settings
from django.templatetags.static import static
from django.urls import reverse

from reader.accounts.models import Visitor
from reader.languages import script_catalog_url
from reader.library.models import Alignment, Picture
from reader.library.sql import links_overlapping
from reader.reading.bookmarks import bookmarked_sentences
from reader.reading.outline import read_outline
from reader.words.link_queue import WAITING
from reader.words.views.book import BATCH_LENGTH


def stamp_of(alignment: Alignment, user: Visitor) -> str:
    """Changes whenever a kept copy is out of date."""
    parts = (
        _assets()[1],
        script_catalog_url(),
        alignment.revision,
        alignment.aligned_at,
        alignment.book.title,
        alignment.links.filter(WAITING).exists(),
        sorted(bookmarked_sentences(user, alignment)),
    )
    return sha256(repr(parts).encode()).hexdigest()[:16]


def packing_list(alignment: Alignment) -> dict[str, Any]:
    """Each page says where it starts, so that any reading address can be led to its page."""
    outline, address = read_outline(alignment), alignment.reading_url()
    starts = [page.locations.start for page in outline.pages]
    firsts = [links_overlapping(alignment, [range(start, start + 1)])[0] for start in starts]
    batches = range(0, outline.gaps.length, BATCH_LENGTH)
    pictures = Picture.objects.filter(edition__in=[alignment.source_id, alignment.target_id])
    return {
        "translation": alignment.pk,
        "title": alignment.book.title,
        "label": alignment.target.label,
        "address": address,
        "pages": [
            {"url": f"{address}&at={at}&whole", "at": at, "source": link.source_start, "target": link.target_start}
            for at, link in zip(starts, firsts, strict=True)
        ],
        "files": [
            reverse("offline:shelf"),
            reverse("reading:contents", args=[alignment.pk]),
            *(reverse("words:links", args=[alignment.pk], query={"start": start}) for start in batches),
            *(picture.get_absolute_url() for picture in pictures),
            script_catalog_url(),
            *_assets()[0],
        ],
    }


@cache
def _assets() -> tuple[list[str], str]:
    """The addresses of the site's scripts and styles, and a digest of them and of the templates."""
    folder = settings.STATICFILES_DIRS[0]
    files = sorted(path for path in folder.rglob("*") if path.is_file())
    templates = sorted((folder.parent / "templates").rglob("*.html"))
    digest = sha256(b"".join(path.read_bytes() for path in (*files, *templates))).hexdigest()
    return [static(path.relative_to(folder).as_posix()) for path in files], digest
