"""Undo line wrapping: join lines, and rejoin words that were hyphenated at a line end."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise

from ebooks.text.inline import LINE_END_HYPHEN, is_unspaced
from ebooks.text.parsed_file import Paragraph
from ebooks.text.stops import CLOSERS, INDIC, STOPS

_TRAILING = CLOSERS + " \xa0\u202f_*\ufdd1\ufdd3"
_WORD = re.compile(r"[^\W\d_]+")
_COMPOUND = re.compile(r"\b([^\W\d_]++)-(?=([^\W\d_]+))")
_BROKEN = re.compile(f"{LINE_END_HYPHEN}([^\\W\\d_]*)")
_LETTERS = re.compile(r"[^\W\d_]*")
_TYPED_STOP = re.compile(f"[{INDIC}] ?[|৷]+$|፡፡$|[\u1200-\u137f] ?::$")
# Thai, Lao, Tibetan, Burmese and Khmer put spaces between phrases, not words.
_PHRASE_SCRIPT = re.compile("[\u0e01-\u0e4e\u0e81-\u0ece\u0f0b\u0f40-\u0fbc\u1000-\u103f\u1780-\u17d3]{2}")
# "Haupt- und Nebensache": the hyphen stands for a missing half.
_CONJUNCTIONS = frozenset({"und", "oder", "and", "och", "og", "eller"})


def ends_sentence(text: str) -> bool:
    # Japanese leaves out the stop before a closing bracket.
    bare = text.rstrip(_TRAILING)
    return bare[-1:] in STOPS or text.endswith("」") or (bare[-1] in "|৷፡:" and bool(_TYPED_STOP.search(bare[-5:])))


def starts_lowercase(text: str) -> bool:
    first = text[:1] if text[:1] < "\ufdd0" else text.lstrip("\ufdd0\ufdd2")[:1]
    return first.islower() and not "\u10d0" <= first <= "\u10ff"


def sentence_continues(above: str, below: str) -> bool:
    """Whether a sentence seems to go on from one line to the next."""
    if ends_sentence(above):
        return False
    if is_unspaced(above[-1]):
        return above[-1] not in "：:，"
    return starts_lowercase(below) or (below[0].isalpha() and below[0].lower() == below[0].upper())


def join_lines(lines: Sequence[str]) -> str:
    """Join stripped, non-empty lines. Call `dehyphenate` later to resolve the `LINE_END_HYPHEN` markers."""
    pieces = []
    for above, below in pairwise(lines):
        last = above[-1]
        if last in "-\u2010" and above[-2:-1].isalpha() and below[0].isalpha():
            pieces.append(above[:-1] + LINE_END_HYPHEN)
        elif (
            (last in "-—–" and above.rstrip("-—–")[-1:].strip())
            or last == LINE_END_HYPHEN
            or is_unspaced(last)
            or is_unspaced(below[0])
            or (last > "\u0e00" and _breaks_phrase(above, below))
            or (last in '“”‘’…"' and is_unspaced(above[-2:-1]))
        ):
            pieces.append(above)
        else:
            pieces.append(above + " ")
    return "".join(pieces) + lines[-1]


def _breaks_phrase(above: str, below: str) -> bool:
    """Whether the line was cut inside a phrase. A line that is much shorter than the next was cut at a space."""
    return bool(_PHRASE_SCRIPT.match(above[-1] + below[0])) and len(above) > 0.7 * len(below)


def dehyphenate(paragraphs: Sequence[Paragraph]) -> None:
    """Keep or drop each hyphen at a line end, following the book's spelling of that word elsewhere."""
    broken = [paragraph for paragraph in paragraphs if LINE_END_HYPHEN in paragraph.text]
    if not broken:
        return
    tokens = {token for paragraph in paragraphs for token in paragraph.text.split()}
    whole = [token for token in tokens if LINE_END_HYPHEN not in token]
    words = set(_WORD.findall(" ".join(whole).lower()))
    compounds = set(_COMPOUND.findall(" ".join(token for token in whole if "-" in token).lower()))

    def halves(match: re.Match[str]) -> tuple[str, str]:
        behind = _LETTERS.match(match.string[max(0, match.start() - 40) : match.start()][::-1])
        return (behind[0][::-1].lower() if behind else ""), match[1].lower()

    def attested_separator(head: str, tail: str) -> str | None:
        return "-" if (head, tail) in compounds else "" if head + tail in words else None

    votes = Counter(
        attested_separator(*halves(match)) for paragraph in broken for match in _BROKEN.finditer(paragraph.text)
    )
    # If many broken words occur elsewhere without a hyphen, the book hyphenates between syllables.
    breaks_syllables = votes[""] > votes.total() / 5

    def rejoin(match: re.Match[str]) -> str:
        head, tail = halves(match)
        separator = attested_separator(head, tail)
        if separator is None:
            if tail in _CONJUNCTIONS:
                separator = "- "
            elif match[1].istitle():
                separator = "-"
            elif breaks_syllables:
                separator = "-" if head in words and tail in words and min(len(head), len(tail)) > 3 else ""
            else:
                separator = "-" if head in words or tail in words or votes.total() > 3 else ""
        return separator + match[1]

    for paragraph in broken:
        paragraph.text = _BROKEN.sub(rejoin, paragraph.text)
