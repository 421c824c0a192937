"""Turns an alignment's rows back into documents, and those into a download."""

from collections import defaultdict
from collections.abc import Iterator, Mapping

from django.http import StreamingHttpResponse
from django.utils.http import content_disposition_header
from django.utils.text import slugify
from django.utils.translation import gettext as _

import ebooks
from ebooks import exports
from reader.errors import Refused
from reader.library.models import Alignment, Edition, Picture
from reader.library.numbering import Numbering
from reader.library.services.links import require_links
from reader.library.services.locks import locked
from reader.transfer.phrases import with_stored_phrases

MAX_FILE_NAME_LENGTH = 60


def download(alignment: Alignment, name: str, options: exports.Options) -> StreamingHttpResponse:
    try:
        exports.check_options(name, options)
    except ebooks.BookError as error:
        raise Refused(error.code, str(error)) from error
    format_ = exports.FORMATS[name]
    title = slugify(alignment.book.title, allow_unicode=True)[:MAX_FILE_NAME_LENGTH] or "book"
    file_name = f"{title}.{alignment.source.language}-{alignment.target.language}{format_.extension}"
    return StreamingHttpResponse(
        exports.export(load_aligned_book(alignment, phrases=options.phrases), name, options),
        content_type=format_.media_type + ("; charset=utf-8" if format_.media_type.startswith("text/") else ""),
        headers={"Content-Disposition": content_disposition_header(True, file_name), "Cache-Control": "private"},
    )


def load_aligned_book(alignment: Alignment, *, phrases: bool = False) -> exports.AlignedBook:
    """The book at one moment. The lock stops every writer on SQLite, so it is taken only if an edit got in between."""
    require_links(alignment)
    revisions = Alignment.objects.filter(book_id=alignment.book_id).values_list("pk", "revision")
    before = dict(revisions.all())
    bitext = _load(alignment, phrases)
    if alignment.pk in before and before == dict(revisions.all()):
        return bitext
    with locked(alignment.book_id):
        if alignment.pk not in dict(revisions.all()):
            raise Refused("deleted", _("This translation has been deleted."))
        return _load(alignment, phrases)


def _load(alignment: Alignment, phrases: bool) -> exports.AlignedBook:
    (source, source_numbering), (target, target_numbering) = map(_load_edition, (alignment.source, alignment.target))
    columns = "source_start", "source_end", "target_start", "target_end", "confidence", "flags", "status"
    links = [
        exports.Link(source_numbering.numbers(range(*row[:2])), target_numbering.numbers(range(*row[2:4])), *row[4:])
        for row in alignment.links.values_list(*columns)
    ]
    book = alignment.book
    cover = _read_picture(book.cover) if book.cover else None
    about = alignment.signature, alignment.cautions
    aligned = exports.AlignedBook(
        book.title, book.author, source, target, links, cover, *about, is_reordered=alignment.target.is_reordered
    )
    return with_stored_phrases(aligned, alignment) if phrases else aligned


def _load_edition(edition: Edition) -> tuple[ebooks.Document, Numbering]:
    bounds = []
    sentences = defaultdict(list)
    rows = edition.sentences.values_list("block_id", "position", "text", "marks", "space_after")
    for block_id, position, text, marks, space_after in rows.iterator():
        read = tuple(ebooks.Mark(ebooks.MarkKind(kind), *rest) for kind, *rest in marks)
        sentences[block_id].append(ebooks.Sentence(text, read, space_after))
        bounds.append(position)
    blocks = defaultdict(list)
    columns = edition.blocks.values_list("pk", "chapter_id", "kind", "text", "key", "label", "level")
    for pk, chapter_id, kind, text, key, label, level in columns:
        blocks[chapter_id].append(ebooks.Block(ebooks.BlockKind(kind), tuple(sentences[pk]), text, key, label, level))
    chapters = tuple(ebooks.Chapter(each.title, tuple(blocks[each.pk]), each.level) for each in edition.chapters.all())
    document = ebooks.Document(edition.title, "", edition.language, chapters, _StoredPictures(edition))
    return document, Numbering([*bounds, edition.length])


class _StoredPictures(Mapping[str, ebooks.Picture]):
    """Reads a file only when it is asked for, since most formats have no pictures."""

    def __init__(self, edition: Edition) -> None:
        self._rows = {picture.key: picture for picture in edition.pictures.all()}

    def __getitem__(self, key: str) -> ebooks.Picture:
        if picture := _read_picture(self._rows[key]):
            return picture
        raise KeyError(key)

    def __iter__(self) -> Iterator[str]:
        return iter(self._rows)

    def __len__(self) -> int:
        return len(self._rows)


def _read_picture(picture: Picture) -> ebooks.Picture | None:
    try:
        with picture.file.storage.open(picture.file.name or "") as file:
            return ebooks.Picture(file.read(), picture.media_type, picture.width, picture.height)
    except FileNotFoundError:
        return None
