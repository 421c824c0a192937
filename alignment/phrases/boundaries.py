"""Where a reader would accept a cut between two words, learnt from the book's own punctuation.

Words that often follow a pause (and, which, mais) open a phrase. Words that almost never stand before one (the, of, sa)
bind to the next word. So no list of words is needed, and it works in any language that has punctuation.
"""

from collections.abc import Hashable, Iterable, Sequence
from enum import IntEnum

import numpy as np
import regex
from scipy.special import expit, logit

from alignment.numeric.kernels import Floats, Ints
from alignment.text.punctuation import Pause, pause_in

# How many observations each estimate's prior is worth.
WORD_BACKOFF, ENDING_BACKOFF, BIGRAM_BACKOFF = 2.0, 8.0, 6.0
ENDING = 3  # letters; a rare word behaves like others with its ending
MAX_RARE_COUNT = 3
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


def pause_chances(kinds: Ints, words: Ints, forms: Sequence[str]) -> tuple[Floats, Floats, Floats]:
    """[slot] the chance that this writer would put a pause between the two words, and each word's share in it.

    The shares are log odds against the average word: how readily the second word opens a phrase, and the first closes
    one. Each gap is judged by the rest of the book, leaving its own punctuation out.
    """
    before, paused = np.roll(words, 1), (kinds >= Gap.COMMA).astype(np.float64)
    usual = (paused.sum() + 1) / (len(paused) + 7)
    opening, closing = (logit(_pause_rates(side, paused, forms, usual)) - logit(usual) for side in (words, before))
    bigrams = np.unique(before.astype(np.int64) * len(forms) + words, return_inverse=True)[1]
    chances = _smoothed(bigrams, paused, np.ones(len(paused)), expit(logit(usual) + opening + closing), BIGRAM_BACKOFF)
    return chances, opening, closing


def _pause_rates(words: Ints, paused: Floats, forms: Sequence[str], usual: float) -> Floats:
    """[slot] how often the word stands by a pause, backing off to its ending and then to all rare words."""
    is_rare = (np.bincount(words)[words] <= MAX_RARE_COUNT).astype(np.float64)
    rare_rate = (paused @ is_rare + usual) / (is_rare.sum() + 1)
    endings = numbered(form[-ENDING:] for form in forms)[words]
    by_ending = _smoothed(endings, paused, is_rare, np.full(len(words), rare_rate), ENDING_BACKOFF)
    return _smoothed(words, paused, np.ones(len(words)), by_ending, WORD_BACKOFF)


def _smoothed(groups: Ints, values: Floats, weights: Floats, prior: Floats, backoff: float) -> Floats:
    """The weighted mean of the other values of each value's group, pulled towards the prior."""
    sums = np.bincount(groups, values * weights)[groups] - values * weights
    means: Floats = (sums + backoff * prior) / (np.bincount(groups, weights)[groups] - weights + backoff)
    return means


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
        if _opens(line, start + quote.start()):
            cut = quote.start()
            break
    else:
        if single := regex.search(r"(?<=\s)['‘‚_*]+$", gap[:cut]):
            cut = single.start()
    if marks := _OPENING_MARKS.search(gap, 0, cut):
        cut = marks.start()
    return start + cut


def _opens(line: str, offset: int) -> bool:
    """Whether a quotation mark opens. Spacing tells best, since » opens in German and closes in French."""
    space_before, space_after = line[offset - 1].isspace(), line[offset + 1].isspace()
    if space_before != space_after:
        return space_before
    if line[offset] == '"':
        return line.count('"', 0, offset) % 2 == 0
    return line[offset] in "“„«‹"
