"""Remove what printing and scanning leave in a text of any format: page numbers, OCR's hyphen, and loose initials."""

import re
from itertools import pairwise

from ebooks.document import BlockKind
from ebooks.text.inline import plain
from ebooks.text.parsed_file import Paragraph
from ebooks.text.wrapping import starts_lowercase

_PAGE_MARK = re.compile(
    r"\{(\d{1,4}|[ivxl]{1,6})\}|[\[{](?:[Pp]g|[Pp]age|[Pp]\.|Seite|S\.|стр\.) ?(\d{1,4}|[ivxl]{1,6})[\]}]"
)
_MIN_PAGE_MARKS, _MIN_RISING_SHARE = 3, 0.8
_LONE_NUMBER = re.compile(r"[-–—\[( ]{0,3}\d{1,4}[-–—\]) ]{0,3}")
_OCR_HYPHEN = re.compile(r"(?<=[^\W\d_])¬\s*(?=[^\W\d_])")
_INITIAL = re.compile(r"[^\w\s]{0,2}([^\W\d_])")
_WORD = re.compile(r"[^\W\d_]+")


def remove_furniture(paragraphs: list[Paragraph]) -> list[Paragraph]:
    _remove_page_marks([each for each in paragraphs if each.aligned and ("{" in each.text or "[" in each.text)])
    for paragraph in paragraphs:
        if "¬" in paragraph.text:
            paragraph.text = _OCR_HYPHEN.sub("", paragraph.text)
    return _mend_interruptions([each for each in paragraphs if each.text.strip() or not each.aligned])


def _remove_page_marks(holders: list[Paragraph]) -> None:
    """Only if they count upwards, as the pages of a book do."""
    labels = (match[1] or match[2] for holder in holders for match in _PAGE_MARK.finditer(holder.text))
    numbers = [int(label) for label in labels if label.isdecimal()]
    rising = sum(before < after for before, after in pairwise(numbers))
    if len(numbers) >= _MIN_PAGE_MARKS and rising >= _MIN_RISING_SHARE * (len(numbers) - 1):
        for holder in holders:
            holder.text = _PAGE_MARK.sub("", holder.text).strip()


def _mend_interruptions(paragraphs: list[Paragraph]) -> list[Paragraph]:
    """Before a paragraph in lower case, a lone capital is its initial, and a lone number may be a page's."""
    dropped, words = set(), None
    prose = [each for each in paragraphs if each.aligned]
    for before, short, after in zip([None, *prose], prose, prose[1:], strict=False):
        if len(short.text) > 12 or short.kind != BlockKind.PARAGRAPH or not starts_lowercase(after.text):
            continue
        text = plain(short.text)
        if (
            _LONE_NUMBER.fullmatch(text)
            and before
            and before.kind == after.kind == short.kind
            and before.text[-1] not in ".!?:"
        ):
            dropped.add(id(short))
        elif (initial := _INITIAL.fullmatch(text)) and initial[1].isupper() and (rest := _WORD.search(after.text)):
            words = words or {
                word.lower() for each in prose if each is not short for word in _WORD.findall(each.text)[1:]
            }
            # "A" + "man" stays two words, if the book has "a" and "man" and no "aman".
            is_word = {initial[1].lower(), rest[0]} <= words and initial[1].lower() + rest[0] not in words
            after.text, after.gap = text + " " * is_word + after.text, short.gap
            after.bookmark = after.bookmark or short.bookmark
            dropped.add(id(short))
    return [each for each in paragraphs if id(each) not in dropped]
