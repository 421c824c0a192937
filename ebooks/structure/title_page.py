"""Reads the author, the translator and the year from an edition's title page."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from difflib import SequenceMatcher
from itertools import islice, takewhile
from pathlib import PurePath

from anyascii import anyascii

from ebooks.document import BlockKind, Document

MAX_LINES = 40
MAX_LINE = 160
MAX_NAME_WORDS = 4
MIN_LIKENESS = 0.7  # of two spellings of a surname
_NAME = r"(?P<name>[^\W\d][^\d,;:()\[\]]{1,60}?)"
_AFTER_NAME = r"(?:\s*[,;(\[]|\s+(?:edited|revised|with|illustrated|avec|mit)\b|\s*$)"
_TRANSLATOR = re.compile(
    r"(?:\b(?:translat(?:ed|ion)|tradu(?:it|ite|ction|cido|cción|zido|ção|zione)|tradotto|übersetzt|übertragen"
    r"|übersetzung|aus dem \w+|deutsch|vertaald|översatt|översättning|oversat|oversatt)\b"
    r".{0,40}?\b(?:by|par|von|por|door|av|af|da|di|de(?! l))"
    r"|^(?:translator|traducteur|übersetzer|перевод(?: с \w+)?|переклад|přeložila?|przełożyła?|tłumaczenie|suomentanut"
    r"|fordította|çeviren|μετάφραση|תרגום|תרגם|ترجمة|ترجمه):?)\s+" + _NAME + _AFTER_NAME,
    re.IGNORECASE,
)
_EAST_ASIAN_TRANSLATOR = re.compile(r"^(?P<name>\w{2,8}?)\s*(?:訳|译|譯|옮김)$")
_BYLINE = re.compile(r"^(?:by|par|von|por|door|av|af)\s+" + _NAME + _AFTER_NAME, re.IGNORECASE)
_YEAR = re.compile(r"(?<![\d-])(1[4-9]\d\d|20\d\d)\W*$")
_ONLY_BY = re.compile(r"(?:^|.* )(?:by|par|von|por|door)$", re.IGNORECASE)


@dataclass(frozen=True, slots=True)
class Credits:
    author: str
    translator: str
    year: int | None


def read_credits(document: Document) -> Credits:
    """An author in the file's metadata wins over the title page's."""
    lines = _title_page(document)
    translator = _first_name(_TRANSLATOR.search(line) or _EAST_ASIAN_TRANSLATOR.match(line) for line in lines)
    translator = translator or _first_name(map(_TRANSLATOR.match, _header(document)))
    year = next((int(match[1]) for line in lines if (match := _YEAR.search(line))), None)
    return Credits(document.author or _first_name(map(_BYLINE.match, lines)), translator, year)


def book_author(original: Document, translation: Document) -> str:
    return read_credits(original).author or read_credits(translation).author


def book_title(original: Document, translation: Document) -> str:
    """The original's title, unless it is only a file's name and the translation has a real one."""
    # A file without a title is named after its first line, which may be the author.
    if not original.author and _is_same_person(original.title, read_credits(translation).author):
        lines = _title_page(original)
        if lines[:1] == [original.title]:
            return lines[1] if len(lines) > 1 else translation.title
    titled = (each.title for each in (original, translation) if _has_title(each))
    title = next(titled, original.title or translation.title)
    return _without_byline(title, book_author(original, translation))


def _without_byline(title: str, author: str) -> str:
    for start in (space.end() for space in re.finditer(" ", title)):
        if (byline := _BYLINE.match(title[start:])) and _is_same_person(byline["name"], author):
            return title[:start].rstrip(" ,")
    return title


def _is_same_person(line: str, name: str) -> bool:
    """Whether the line is this name, perhaps in another script: it ends in the surname, and has the same initial."""
    first, second = (anyascii(text).casefold().split() for text in (line, name))
    if not (1 < len(first) <= MAX_NAME_WORDS and second) or first[0][0] != second[0][0]:
        return False
    return SequenceMatcher(None, first[-1], second[-1]).ratio() >= MIN_LIKENESS


def _header(document: Document) -> list[str]:
    """The lines that a distributor put before the book, such as "Translator: ..."."""
    blocks = takewhile(lambda block: not block.sentences, document.blocks())
    return [line[:MAX_LINE] for block in blocks for line in block.text.splitlines()][:MAX_LINES]


def _has_title(document: Document) -> bool:
    names = {PurePath(volume.name).stem.replace("_", " ") for volume in document.volumes}
    return bool(document.title) and document.title not in names


def _title_page(document: Document) -> list[str]:
    """The short lines before the first prose. A lone "by" is joined to the name under it."""
    lines: list[str] = []
    for block in islice((block for block in document.blocks() if block.sentences), MAX_LINES):
        line = " ".join(sentence.text for sentence in block.sentences)
        if len(line) > MAX_LINE:
            break
        if lines and _ONLY_BY.match(lines[-1]):
            lines[-1] += f" {line}"
        elif block.kind != BlockKind.HEADING or not _YEAR.search(line):  # a dated heading opens a letter
            lines.append(line)
    return lines


def _first_name(matches: Iterable[re.Match[str] | None]) -> str:
    names = (match["name"].strip(" .") for match in matches if match)
    return next((name for name in names if not name[:1].islower()), "")
