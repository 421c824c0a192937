"""Rebuild a page's text from its glyphs, where PDFium's own guesses at order, spaces and accents go wrong."""

import re
import unicodedata
from collections.abc import Iterator
from dataclasses import replace
from itertools import groupby, pairwise
from statistics import median

from ebooks.formats.pdf_glyphs import NON_JOINER, Glyph

_ACCENTS = dict(
    zip(
        "`´ˆ^˜~¯ˉ˘˙¨˚˝ˇ¸˛",
        "\u0300\u0301\u0302\u0302\u0303\u0303\u0304\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327\u0328",
        strict=True,
    )
)
_RIGHT_TO_LEFT = re.compile("[\u05d0-\u05f2\u0620-\u064a\u066e-\u06d3\u06fa-\u08ff\ufb1d-\ufdcf\ufe70-\ufefc]")
# The scripts of India and South-East Asia, whose glyphs are drawn in clusters.
_CLUSTERED = re.compile("[\u0900-\u109f\u1780-\u17ff]")
_LONE_LETTERS = r"(?<!\S)[^\s\d\u2e80-\uffff]\s+[^\W\d]\s+[^\W\d](?!\w)"
_NEEDS_REBUILDING = re.compile(
    f"{_RIGHT_TO_LEFT.pattern}|{_CLUSTERED.pattern}|[{re.escape(''.join(_ACCENTS))}]|{_LONE_LETTERS}"
)
_BRACKETS = ("()", "[]", "{}", "«»", "‹›")
_LAM_ALEF = re.compile("^([آأإا])ل$")
# Gaps, as shares of the type size.
_WORD_GAP, _WIDE_GAP, _COLUMN_GAP = 0.17, 0.7, 2.0

# A glyph, or None for a space.
Line = list[Glyph | None]


def needs_rebuilding(text: str) -> bool:
    return _NEEDS_REBUILDING.search(text) is not None


def rebuild(glyphs: list[Glyph]) -> tuple[str, list[int]]:
    """Return the text in reading order, and for each of its characters PDFium's index of the glyph."""
    draws_spaces = any(glyph.spaces_before or glyph.text == " " for glyph in glyphs)
    letters = "".join(glyph.text for glyph in glyphs if glyph.text[0].isalpha())
    is_right_to_left = len(_RIGHT_TO_LEFT.findall(letters)) > len(letters) / 2
    pieces: list[tuple[str, int]] = []
    for row in _rows(glyphs):
        has_right_to_left = any(_RIGHT_TO_LEFT.match(glyph.text) for glyph in row)
        if has_right_to_left or is_right_to_left:
            row.sort(key=lambda glyph: glyph.left + glyph.right)
        line = _spaced(_with_accents_attached(row, has_right_to_left), draws_spaces, by_place=has_right_to_left)
        if has_right_to_left:
            line = _in_logical_order(line, is_right_to_left)
        pieces += [(glyph.text, glyph.index) if glyph else (" ", row[0].index) for glyph in line]
        pieces.append(("\n", row[0].index))
    text = "".join(piece for piece, _ in pieces)
    indices = [index for piece, index in pieces for _ in piece]
    return (_with_brackets_facing_inwards(text) if is_right_to_left else text), indices


def _rows(glyphs: list[Glyph]) -> Iterator[list[Glyph]]:
    row: list[Glyph] = []
    baseline = size = 0.0
    has_right_to_left = any(_RIGHT_TO_LEFT.match(glyph.text) for glyph in glyphs)
    for glyph in glyphs:
        if row:
            tolerance = 0.65 * min(max(size, glyph.size), 1.5 * min(size, glyph.size))
            # Right-to-left glyphs come in no fixed order, so a jump among them says nothing.
            is_far = not has_right_to_left and glyph.left - row[-1].right > 2 * _COLUMN_GAP * size
            if abs(glyph.baseline - baseline) > tolerance or is_far:
                yield row
                row = []
        if not row or (glyph.text.isalpha() and glyph.size >= size):
            baseline, size = glyph.baseline, glyph.size
        row.append(glyph)
    if row:
        yield row


def _with_accents_attached(row: list[Glyph], has_right_to_left: bool) -> list[Glyph]:
    """Join each accent that is drawn on its own, as TeX does, to the letter that it stands over."""
    kept = []
    for place, glyph in enumerate(row):
        is_point = has_right_to_left and unicodedata.combining(glyph.text[0]) and not any(map(str.isalpha, glyph.text))
        if glyph.text in _ACCENTS or is_point:
            middle = (glyph.left + glyph.right) / 2
            near = [g for g in row[max(0, place - 3) : place + 4] if g.text[0].isalpha() and g.text not in _ACCENTS]
            base = min(near, key=lambda other: abs((other.left + other.right) / 2 - middle), default=None)
            if base and (is_point or base.left < middle < base.right):
                base.text = base.text.replace("ı", "i").replace("ȷ", "j") + _ACCENTS.get(glyph.text, glyph.text)
                base.follows_gap |= glyph.follows_gap
                continue
        kept.append(glyph)
    return kept


def _spaced(row: list[Glyph], draws_spaces: bool, *, by_place: bool) -> Line:
    """Put the spaces in. A gap is one unless it lies inside a cluster or a letter-spaced word."""
    drawn: list[bool] = []
    letters: list[Glyph] = []
    after_space = False
    for glyph in row:
        if not glyph.text.isspace():
            drawn += [after_space or letters[-1].spaces_before != glyph.spaces_before] if letters else []
            letters.append(glyph)
        after_space = glyph.text.isspace()
    pairs = list(pairwise(letters))
    gaps = [(after.left - before.right) / max(before.size, after.size, 0.01) for before, after in pairs]
    guessed = []
    for (before, after), gap in zip(pairs, gaps, strict=True):
        if by_place:
            guessed.append(gap > (2 * _WORD_GAP if draws_spaces else _WORD_GAP))
        elif _CLUSTERED.match(before.text) or _CLUSTERED.match(after.text):
            guessed.append(after.follows_gap and gap > (_WIDE_GAP if draws_spaces else _WORD_GAP))
        else:
            guessed.append(after.follows_gap and gap > _WORD_GAP / 3)
    for place in _letter_spacing(letters, gaps, guessed, drawn, draws_spaces):
        guessed[place] = False
    line: Line = list(letters[:1])
    for (before, after), is_drawn, is_guessed in zip(pairs, drawn, guessed, strict=True):
        if is_drawn or is_guessed:
            line.append(None)
        elif before.non_joiners_before != after.non_joiners_before:
            line.append(replace(after, text=NON_JOINER))
        line.append(after)
    return line


def _letter_spacing(
    letters: list[Glyph], gaps: list[float], guessed: list[bool], drawn: list[bool], draws_spaces: bool
) -> Iterator[int]:
    """The places of the gaps that only space out the letters of a word."""
    is_open = [True, *(a or b for a, b in zip(guessed, drawn, strict=True)), True]
    is_lone = [before and after for before, after in pairwise(is_open)]
    for lone, members in groupby(range(len(letters)), is_lone.__getitem__):
        run = list(members)
        inside = [place for place in run[:-1] if not drawn[place] and gaps[place] < _COLUMN_GAP]
        count = sum(letters[place].text[0].isalpha() for place in run)
        # Where spaces are not drawn, a few lone letters may be words: "il y a à".
        if not lone or not inside or count < (2 if draws_spaces else 4):
            continue
        spacing = median(gaps[place] for place in inside)
        if spacing < (_WIDE_GAP if count < 4 else _COLUMN_GAP / 2):
            # Kerning can close a gap, so the letters beside the run may belong to it.
            edges = [place for place in (run[0] - 1, run[-1]) if draws_spaces and 0 <= place < len(gaps)]
            yield from (place for place in inside + edges if gaps[place] < spacing + _WORD_GAP)


def _in_logical_order(line: Line, is_right_to_left: bool) -> Line:
    """Turn a line from the order in which it stands, left to right, into the order in which it is read."""
    kinds = "".join(map(_direction, line))
    for glyph in filter(None, line):
        glyph.text = _LAM_ALEF.sub(r"ل\1", glyph.text)
    number = r"N+(?:[.]N+)*%?"
    if is_right_to_left:
        line, kinds = line[::-1], kinds[::-1]
        return _with_runs_reversed(line, kinds, r"N*L(?:[^R]*L)?N*|%?N+(?:[.]N+)*")
    line = _with_runs_reversed(line, kinds, "R(?:[^L]*R)?")
    kinds = "".join(map(_direction, line))
    for run in re.finditer("R[^L]*R", kinds):
        line[run.start() : run.end()] = _with_runs_reversed(line[run.start() : run.end()], run[0], number)
    return line


def _direction(glyph: Glyph | None) -> str:
    """R or L for a letter, N for a digit, "." or "%" for what can belong to a number, and else a space."""
    first = glyph.text[0] if glyph else " "
    kind = unicodedata.bidirectional(first)
    return {"R": "R", "AL": "R", "L": "L", "EN": "N", "AN": "N", "CS": ".", "ES": ".", "ET": "%"}.get(kind, " ")


def _with_runs_reversed(line: Line, kinds: str, pattern: str) -> Line:
    for run in re.finditer(pattern, kinds):
        line[run.start() : run.end()] = line[run.start() : run.end()][::-1]
    return line


def _with_brackets_facing_inwards(text: str) -> str:
    """Swap the brackets of a pair if most face the wrong way. Some PDFs name them by shape, and some by meaning."""
    for pair in _BRACKETS:
        opening, closing = map(re.escape, pair)
        right = len(re.findall(rf"(?<!\w){opening}\w|[\w.!؟]{closing}(?!\w)", text))
        wrong = len(re.findall(rf"(?<!\w){closing}\w|[\w.!؟]{opening}(?!\w)", text))
        if wrong > right:
            text = text.translate(str.maketrans(pair, pair[::-1]))
    return text
