"""Repair the letters that a PDF stores in drawing order, and warn of those that cannot be made right."""

import re
import unicodedata

from ebooks.formats.pdf_pages import PrintedPage
from ebooks.translation import gettext

UNMAPPED = re.compile("[\ue000-\uf8ff\ufffd]")
# Indian vowel signs that are drawn to the left of the consonants that they follow in speech.
_LEFT_VOWELS = "\u093f\u09bf\u09c7\u09c8\u0a3f\u0abf\u0b47\u0bc6-\u0bc8\u0d46-\u0d48\u0dd9"
_LEFT_VOWEL_OPENS_WORD = re.compile(f"(?<![\u0900-\u0dff])[{_LEFT_VOWELS}]")
# Tamil draws no conjuncts, so its virama is not among these.
_CONSONANT = r"[^\W\d][\u093c\u09bc\u0a3c\u0abc\u0b3c]?"
_LEFT_VOWEL_AND_CLUSTER = re.compile(
    rf"([{_LEFT_VOWELS}])((?:{_CONSONANT}[\u094d\u09cd\u0a4d\u0acd\u0b4d\u0d4d]){{0,3}}{_CONSONANT})"
)
_WORD_START = re.compile(r"(?<!\S)[\u0300-\u17ff]")
_UNMAPPED_IN_WORD = re.compile(rf"[^\W\d]{UNMAPPED.pattern}|{UNMAPPED.pattern}[^\W\d]")
_ACCENT_IN_WORD = re.compile(r"[^\W\d][ˆ˜¨˘˙˚˝ˇ¸˛][^\W\d]")
_MAX_LISTED_PAGES = 5


def repair_letters(pages: list[PrintedPage]) -> list[str]:
    """Repair the lines in place, and return the warnings."""
    texts = [" ".join(line.text for line in page.lines) for page in pages]
    # No word starts with a vowel sign, so many that do show the drawing order.
    opening = sum(len(_LEFT_VOWEL_OPENS_WORD.findall(text)) for text in texts)
    is_in_drawing_order = opening and 8 * opening > sum(len(re.findall(f"[{_LEFT_VOWELS}]", text)) for text in texts)
    if is_in_drawing_order:
        for line in (line for page in pages for line in page.lines):
            line.text = unicodedata.normalize("NFC", _LEFT_VOWEL_AND_CLUSTER.sub(r"\2\1", line.text))
    faults = {
        gettext("the fonts do not say which letters some signs are"): [
            bool(_UNMAPPED_IN_WORD.search(text)) for text in texts
        ],
        gettext("some accents or vowel signs are stored apart from their letters"): list(map(_has_stray_marks, texts)),
    }
    warning = gettext("%(fault)s, so words may be wrong on %(pages)s. Check them, or use another edition")
    return [warning % {"fault": fault, "pages": _page_list(found)} for fault, found in faults.items() if any(found)]


def _has_stray_marks(text: str) -> bool:
    opens_with_mark = any(unicodedata.category(first)[0] == "M" for first in _WORD_START.findall(text))
    return opens_with_mark or bool(_ACCENT_IN_WORD.search(text))


def _page_list(found: list[bool]) -> str:
    numbers = [str(number) for number, is_faulty in enumerate(found, 1) if is_faulty]
    parts = {"numbers": ", ".join(numbers[:_MAX_LISTED_PAGES]), "count": len(numbers) - _MAX_LISTED_PAGES}
    if len(numbers) > _MAX_LISTED_PAGES:
        return gettext("pages %(numbers)s and %(count)s more") % parts
    return (gettext("pages %(numbers)s") if len(numbers) > 1 else gettext("page %(numbers)s")) % parts
