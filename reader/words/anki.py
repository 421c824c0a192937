"""Saved words in the text format that Anki 2.1.55 and later import without being told its layout."""

from collections.abc import Iterable, Iterator
from html import escape

from django.utils.translation import gettext as _

from reader.reading.locations import side_of
from reader.words.counterparts import Kind
from reader.words.examples import Example, Quotation
from reader.words.glossary import entry_for
from reader.words.lookup import definitions_of, wiktionary_url
from reader.words.models import SavedWord

MAX_SENSES = 4
HEADER = "#separator:tab\n#html:true\n#columns:Front\tBack\tTags\tGUID\n#tags column:3\n#guid column:4\n"


def anki_notes(words: Iterable[tuple[SavedWord, Example]]) -> Iterator[str]:
    """Each field opens with a tag or a letter, so a spreadsheet cannot read one as a formula."""
    yield HEADER
    for saved, example in words:
        title = _as_html(saved.alignment.book.title)
        back = f"{_meanings(saved, example)}{_face(example.other)}<p><cite>{title}</cite></p>"
        tags = f"enface enface::{example.own.edition.language}"
        # With a stable GUID, importing again updates a note and keeps its reviews.
        identity = f"enface-{saved.pk}-{saved.created_at:%Y%m%d%H%M%S}"
        yield "\t".join([_face(example.own), back, tags, identity]) + "\n"


def _meanings(saved: SavedWord, example: Example) -> str:
    """The reader's own meaning and the dictionary's. Failing a sure counterpart here, how the book renders the word."""
    alignment, word = saved.alignment, example.own.words
    side = side_of(alignment, saved.sentence)
    lines = [
        saved.meaning,
        *("; ".join(each.senses[:MAX_SENSES]) for each in definitions_of(alignment, side, word)[:1]),
    ]
    if example.kind != Kind.WORD:
        lines.append(", ".join(each.text for each in entry_for(alignment, side, word).renderings[:MAX_SENSES]))
    if not any(lines) and not example.other.words:
        remark, action = _("Only this text has it."), _("Look it up in Wiktionary")
        return f"<p>{remark} <a href='{wiktionary_url(word)}'>{action}</a></p>"
    return "".join(f"<p dir='auto'>{_as_html(line)}</p>" for line in lines if line)


def _face(quotation: Quotation) -> str:
    sentence = "".join(f"<b>{_as_html(text)}</b>" if marked else _as_html(text) for text, marked in quotation.runs)
    parts = ("h2", _as_html(quotation.words)), ("p", sentence)
    attributes = f"lang='{escape(quotation.edition.language)}' dir='{quotation.edition.direction}'"
    return "".join(f"<{tag} {attributes}>{content}</{tag}>" for tag, content in parts if content)


def _as_html(text: str) -> str:
    # "[" is escaped because Anki runs [sound:…] and [latex] tags anywhere in a field.
    return escape(text).translate({ord("["): "&#91;", ord("\t"): " ", ord("\n"): " ", ord("\r"): " "})
