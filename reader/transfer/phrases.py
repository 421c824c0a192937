"""Adds an alignment's stored phrases and word links to the book that is exported."""

from dataclasses import replace

from django.utils.translation import gettext as _

from ebooks import exports
from reader.errors import Refused
from reader.library.models import Alignment
from reader.library.phrases import phrases_of
from reader.library.word_links import sure_word_links


def with_stored_phrases(book: exports.AlignedBook, alignment: Alignment) -> exports.AlignedBook:
    """An edition's positions are the offsets of its running text, so nothing needs converting."""
    rows = list(alignment.links.all())
    if any(row.phrases is None for row in rows):
        raise Refused(
            "not_ready", _("This book’s phrases are not ready yet. Try again soon, or export it without them.")
        )
    links = [
        replace(
            link,
            phrases=[exports.Phrase(each.source, each.target, each.confidence, each.stray) for each in phrases_of(row)],
            words=[(each.source, each.target) for each in sure_word_links(row)],
        )
        # The counts differ only if an edit got in between, and then the book is loaded again.
        for link, row in zip(book.links, rows, strict=False)
    ]
    return replace(book, links=links, has_phrases=True)
