"""Imports an aligned TMX file or table as a book, and reads the book files that the API receives."""

from collections.abc import Sequence

from django.core.files.uploadedfile import UploadedFile
from django.utils.translation import gettext as _

import alignment as engine
import ebooks
from alignment.types import Alignment as Result, Link
from ebooks.aligned.book import read_aligned
from reader.accounts.models import User
from reader.errors import Refused
from reader.library.models import Alignment
from reader.library.services import books

SIGNATURE = "imported"


def import_book(
    owner: User, file: "UploadedFile[bytes]", source_language: str = "", target_language: str = "", encoding: str = ""
) -> Alignment:
    files = _book_files([file], encoding)
    try:
        bitext = read_aligned(files[0], source_language, target_language)
    except ebooks.BookError as error:
        raise Refused(error.code, str(error)) from error
    _require_sure_encodings(bitext.source)
    links = tuple(engine.flag_link(Link(link.source, link.target, link.confidence)) for link in bitext.links)
    result = Result(links, engine.find_passages(links), signature=SIGNATURE)
    return books.create_aligned_book(owner, books.Upload(bitext.source, files), books.Upload(bitext.target), result)


def read_volumes(uploaded: Sequence["UploadedFile[bytes]"], language: str, encoding: str) -> books.Upload:
    upload = books.read_upload(_book_files(uploaded, encoding), language)
    _require_sure_encodings(upload.document)
    return upload


def _book_files(uploaded: Sequence["UploadedFile[bytes]"], encoding: str) -> list[ebooks.BookFile]:
    if sum(file.size or 0 for file in uploaded) > ebooks.MAX_UPLOAD_BYTES:
        limit = ebooks.MAX_UPLOAD_BYTES // 2**20
        raise Refused(
            "too_large",
            _("%(name)s: it is over the limit of %(limit)s MB for one edition.")
            % {"name": uploaded[0].name, "limit": limit},
        )
    return [ebooks.BookFile(file.name or "", file.read(), encoding) for file in uploaded]


def _require_sure_encodings(document: ebooks.Document) -> None:
    reads = _("%(encoding)s reads “%(preview)s”")
    for volume in document.volumes:
        choices = ({"encoding": each.encoding, "preview": each.preview[:60]} for each in volume.encoding_choices)
        if readings := "; ".join(reads % choice for choice in choices):
            message = _("%(name)s: its encoding is unclear, so name it. %(readings)s.")
            raise Refused("unsure_encoding", message % {"name": volume.name, "readings": readings})
