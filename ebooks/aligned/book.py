"""Read a TMX file or a table into an `AlignedBook`."""

import re
from collections.abc import Sequence
from itertools import pairwise
from pathlib import PurePath

from ebooks import limits
from ebooks.aligned.table import read_table
from ebooks.aligned.tmx import read_tmx
from ebooks.document import Block, BlockKind, BookFile, Chapter, Document, Sentence, Volume
from ebooks.encoding.decoding import decode
from ebooks.errors import BookError, naming_file
from ebooks.exports.aligned_book import AlignedBook, Link
from ebooks.isolation import call_by_size
from ebooks.language.detection import detect_language
from ebooks.language.names import language_code
from ebooks.text.book_usage import BookUsage
from ebooks.text.inline import clean
from ebooks.text.sentences import sentence_spans
from ebooks.translation import gettext

_XML = re.compile(r"\s*<(?:\?xml|tmx|!DOCTYPE|!--)")
_SPACES = re.compile("[ \t\n]+")


def read_aligned(file: BookFile, source_language: str = "", target_language: str = "") -> AlignedBook:
    """Each unit or row becomes a link, and a paragraph on each side. Raises `BookError`."""
    with naming_file(file.name):
        return _read(file, (language_code(source_language), language_code(target_language)))


def _read(file: BookFile, languages: tuple[str, str]) -> AlignedBook:
    limits.check_size(len(file.content), limits.MAX_UPLOAD_BYTES, "for one file")
    if file.content.startswith((b"PK\3\4", b"\xd0\xcf\x11\xe0", b"%PDF")):
        raise BookError(
            "unknown_format", gettext("it is not TMX, TSV or CSV"), gettext("Save a spreadsheet as TSV or CSV first")
        )
    decoded = decode(file.content, file.encoding)
    is_tmx = bool(_XML.match(decoded.text))
    if is_tmx:
        found = call_by_size(len(file.content), read_tmx, decoded.text, languages)
    else:
        is_csv = file.name.lower().endswith(".csv") or "\t" not in decoded.text
        found = call_by_size(len(file.content), read_table, decoded.text, languages, is_csv)
    title = _tidy(found.title) or _tidy(PurePath(file.name).stem.replace("_", " "))
    volume = Volume(file.name, "tmx" if is_tmx else "table", decoded.encoding, decoded.choices)
    sides = [_tidy(unit.source) for unit in found.units], [_tidy(unit.target) for unit in found.units]
    documents, ranges = [], []
    for texts, language, name in zip(
        sides, found.languages, (gettext("the original"), gettext("the translation")), strict=True
    ):
        if not any(texts):
            raise BookError(
                "no_text",
                gettext("it holds no text for %(edition)s") % {"edition": name},
                gettext("Import a file with both languages"),
            )
        language = language or detect_language(" ".join(texts))
        blocks, numbers = _as_blocks(texts, language)
        documents.append(Document(title, _tidy(found.author), language, (Chapter("", blocks),), volumes=(volume,)))
        ranges.append(numbers)
    links = [
        Link(source, target, unit.confidence)
        for source, target, unit in zip(ranges[0], ranges[1], found.units, strict=True)
        if source or target
    ]
    return AlignedBook(title, documents[0].author, documents[0], documents[1], links)


def _tidy(text: str) -> str:
    return _SPACES.sub(" ", clean(text).replace("\r", " ")).strip()


def _as_blocks(texts: Sequence[str], language: str) -> tuple[tuple[Block, ...], list[range]]:
    """Return a block for each non-empty text, and each text's range of sentence numbers.

    Texts are split into sentences so that a reviewer can split their links.
    """
    limits.check_size(sum(map(len, texts)), limits.MAX_TEXT_BYTES, "of text")
    limits.check_limit(len(texts), limits.MAX_SENTENCES, "pairs")
    limits.check_limit(max(map(len, texts)), limits.MAX_SENTENCE_LENGTH, "characters in one segment", "Split it")
    usage = BookUsage(texts)
    blocks, ranges, count = [], [], 0
    for text in texts:
        spans = list(sentence_spans(text, language, usage)) if text else []
        sentences = tuple(
            Sentence(text[start:end], space_after=text[end:following])
            for (start, end), (following, _) in pairwise([*spans, (len(text), 0)])
        )
        if sentences:
            blocks.append(Block(BlockKind.PARAGRAPH, sentences))
        ranges.append(range(count, count := count + len(sentences)))
        limits.check_limit(count, limits.MAX_SENTENCES, "sentences")
    return tuple(blocks), ranges
