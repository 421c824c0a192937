"""The gaps between words: which pause each holds, and where among its marks a cut falls."""

from collections.abc import Hashable, Iterable, Sequence
from enum import IntEnum

import numpy as np
import regex

from alignment.numeric.kernels import Ints
from alignment.text.punctuation import Pause, pause_in

MAX_ABBREVIATION = 4  # letters

_SENTENCE_END = regex.compile(r"[\p{Sentence_Terminal}…\n]")
_JOINER = regex.compile(r"\s?['’ʼ\-‐‑·・/&%]\s?")
_QUOTES_ONLY = regex.compile(r"[\s\p{Quotation_Mark}]*")
_OPENING_MARKS = regex.compile(r"(?:[\p{Ps}¿¡`]\s*)+$")
_QUOTE = regex.compile(r"[\"“”„«»‹›]")
_DASH = regex.compile(r"[—–―]|--|\s-\s")


class Gap(IntEnum):
    """What stands between two words."""

    JOINED = 0  # an apostrophe, a hyphen, a decimal point or an abbreviation's full stop
    PLAIN = 1
    QUOTE = 2
    COMMA = 3
    STRONG = 4
    SENTENCE = 5
    EDGE = 6  # the start or end of the line


def gap_kind(text: str) -> Gap:
    if not text.strip(" \u00a0\u202f"):
        return Gap.PLAIN
    if _JOINER.fullmatch(text) and text != " - ":
        return Gap.JOINED
    if _SENTENCE_END.search(text):
        return Gap.SENTENCE
    if _QUOTES_ONLY.fullmatch(text):
        return Gap.QUOTE
    return {Pause.NONE: Gap.PLAIN, Pause.COMMA: Gap.COMMA, Pause.STRONG: Gap.STRONG}[pause_in(text)]


def gap_kinds(gaps: Sequence[str | None], words: Ints, forms: Sequence[str]) -> Ints:
    """[slot] the `Gap` before each word. None stands for the edge of a line."""
    kind_of = {text: Gap.EDGE if text is None else gap_kind(text) for text in set(gaps)}
    kinds = np.array([kind_of[text] for text in gaps], np.int8)
    before, lengths = np.roll(words, 1), np.array([len(form) for form in forms])
    is_number = np.array([form[:1].isdigit() for form in forms])
    is_bare = np.array([text is not None and text.strip() in (".", ",", ":") for text in gaps])
    kinds[is_bare & is_number[before] & is_number[words]] = Gap.JOINED

    # "Mr." and "M." are told from a sentence's last word by having a full stop nearly every time.
    has_stop = is_bare & (kinds == Gap.SENTENCE)
    stops, counts = np.bincount(before[has_stop], minlength=len(forms)), np.bincount(words, minlength=len(forms))
    is_cased = np.array([form != form.upper() for form in forms])
    is_short = (lengths <= 2) | ((lengths <= MAX_ABBREVIATION) & (counts > 2))
    is_abbreviation = is_cased & ((lengths == 1) | (is_short & (stops > 0.75 * counts)))
    kinds[has_stop & is_abbreviation[before]] = Gap.JOINED
    ends_joined = np.array([form.endswith(("'", "’", "-")) for form in forms])
    kinds[(kinds == Gap.PLAIN) & ends_joined[before]] = Gap.JOINED
    return kinds


def numbered(items: Iterable[Hashable]) -> Ints:
    """Equal items get the same number, counting from 0 in order of appearance."""
    numbers: dict[Hashable, int] = {}
    return np.array([numbers.setdefault(item, len(numbers)) for item in items], np.int64)


def cut_offset(line: str, start: int, stop: int) -> int:
    """Where in the gap `line[start:stop]` the next phrase begins: after what closes, and before what opens."""
    gap = line[start:stop]
    if (newline := gap.rfind("\n")) >= 0:
        return start + newline + 1
    cut = len(gap)
    if (end := _SENTENCE_END.search(gap)) and (dash := _DASH.search(gap, end.end())) and gap[dash.start() - 1] == " ":
        cut = dash.start()  # a new speaker
    for quote in _QUOTE.finditer(gap, 0, cut):
        if _opens(line, start + quote.start(), stop):
            cut = quote.start()
            break
    else:
        if single := regex.search(r"(?<=\s)['‘‚_*]+$", gap[:cut]):
            cut = single.start()
    if marks := _OPENING_MARKS.search(gap, 0, cut):
        cut = marks.start()
    return start + cut


def _opens(line: str, offset: int, gap_stop: int) -> bool:
    """Whether a quotation mark opens. Spacing tells best, since » opens in German and closes in French."""
    space_before, space_after = line[offset - 1].isspace(), any(map(str.isspace, line[offset:gap_stop]))
    if space_before != space_after:
        return space_before
    if line[offset] == '"':
        return line.count('"', 0, offset) % 2 == 0
    return line[offset] in "“„«‹"
