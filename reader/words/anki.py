"""Saved words in the text format that Anki 2.1.55 and later import without being told its layout."""

from collections.abc import Iterable, Iterator
from html import escape

from reader.words.examples import Example, Quotation
from reader.words.models import SavedWord

HEADER = "#separator:tab\n#html:true\n#columns:Front\tBack\tTags\tGUID\n#tags column:3\n#guid column:4\n"


def anki_notes(words: Iterable[tuple[SavedWord, Example]]) -> Iterator[str]:
    """Each field opens with a tag or a letter, so a spreadsheet cannot read one as a formula."""
    yield HEADER
    for saved, example in words:
        back = f"{_face(example.other)}<p><cite>{_as_html(saved.alignment.book.title)}</cite></p>"
        tags = f"enface enface::{example.own.edition.language}"
        # With a stable GUID, importing again updates a note and keeps its reviews.
        identity = f"enface-{saved.pk}-{saved.created_at:%Y%m%d%H%M%S}"
        yield "\t".join([_face(example.own), back, tags, identity]) + "\n"


def _face(quotation: Quotation) -> str:
    sentence = "".join(f"<b>{_as_html(text)}</b>" if marked else _as_html(text) for text, marked in quotation.runs)
    parts = ("h2", _as_html(quotation.words)), ("p", sentence)
    attributes = f"lang='{escape(quotation.edition.language)}' dir='{quotation.edition.direction}'"
    return "".join(f"<{tag} {attributes}>{content}</{tag}>" for tag, content in parts if content)


def _as_html(text: str) -> str:
    # "[" is escaped because Anki runs [sound:…] and [latex] tags anywhere in a field.
    return escape(text).translate({ord("["): "&#91;", ord("\t"): " ", ord("\n"): " ", ord("\r"): " "})
