"""One side of a book as arrays over its words, for the phrase aligner.

Punctuation is dropped, and each line gets one more slot, an empty one, after its last word. So every place where a
line can be cut is "before a slot", and a range of slots is a run of words.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from alignment.numeric.kernels import Floats, Ints, prefix_sums
from alignment.phrases.gaps import cut_offset, gap_kinds, numbered
from alignment.text.tokens import WORD, normalise, stems

Spans = Sequence[tuple[int, int]]

SHORT_TEXT = 3000  # words added to a text's length, so that not every word of a short one counts as common


@dataclass(frozen=True)
class Lines:
    """Lines of text, and where their tokens stand."""

    texts: Sequence[str]
    spans: Sequence[Spans]
    language: str

    def tokens(self) -> list[list[str]]:
        spellings: dict[str, str] = {}
        return [
            [spellings.setdefault(token := text[start:stop], token) for start, stop in spans]
            for text, spans in zip(self.texts, self.spans, strict=True)
        ]


@dataclass(frozen=True)
class PhraseSide:
    texts: Sequence[str]
    starts: Ints  # [line + 1] first slot
    token_starts: Ints  # [line + 1] first token
    slot_of_token: Ints  # [token]; -1 for punctuation
    forms: list[str]
    stems: list[str]
    # The rest are [slot].
    form: Ints
    stem: Ints
    gap_spans: Ints  # [slot, 2] the characters of the gap before it
    gap: Ints  # the `Gap` before it
    rarity: Floats  # 0 for the commonest words, 1 for rare ones
    length: Floats  # characters

    @cached_property
    def line(self) -> Ints:
        """[slot]"""
        return np.repeat(np.arange(len(self.texts)), np.diff(self.starts))

    @cached_property
    def ends(self) -> Ints:
        """[line] the empty slot."""
        return self.starts[1:] - 1

    @cached_property
    def length_before(self) -> Floats:
        return prefix_sums(self.length)

    def characters(self, line: int, slots: range) -> range:
        """The part of the line that these slots stand for, with its punctuation and the space after it."""
        return range(self._offset(line, slots.start), self._offset(line, slots.stop))

    def _offset(self, line: int, slot: int) -> int:
        if slot == self.starts[line]:
            return 0
        if slot == self.ends[line]:
            return len(self.texts[line])
        return cut_offset(self.texts[line], *self.gap_spans[slot].tolist())


def read_side(lines: Lines, tokens: Sequence[Sequence[str]]) -> PhraseSide:
    is_word = {token: WORD.search(token) is not None for line in tokens for token in line}
    spellings: list[str] = []
    gaps: list[str | None] = []
    gap_spans, slot_of_token, starts = [], [], [0]
    for text, spans, line in zip(lines.texts, lines.spans, tokens, strict=True):
        end = -1
        for (start, stop), token in zip(spans, line, strict=True):
            slot_of_token.append(len(spellings) if is_word[token] else -1)
            if is_word[token]:
                gaps.append(text[end:start] if end >= 0 else None)
                gap_spans.append((end, start))
                spellings.append(token)
                end = stop
        spellings.append("")
        gaps.append(None)
        gap_spans.append((end, len(text)))
        starts.append(len(spellings))

    normal = {spelling: normalise(spelling, lines.language) for spelling in dict.fromkeys(spellings)}
    words = numbered(map(normal.__getitem__, spellings))
    forms = list(dict.fromkeys(normal.values()))
    form_stems = stems(forms, lines.language)
    stem = numbered(form_stems)[words]
    kinds = gap_kinds(gaps, words, forms)
    lengths = np.array([len(form) + bool(form) for form in forms], np.float64)[words]
    shares = np.bincount(stem)[stem] / (len(stem) + SHORT_TEXT)
    return PhraseSide(
        texts=lines.texts,
        starts=np.array(starts),
        token_starts=np.cumsum([0, *map(len, tokens)]),
        slot_of_token=np.array(slot_of_token, np.int64),
        stems=list(dict.fromkeys(form_stems)),
        forms=forms,
        form=words,
        stem=stem,
        gap_spans=np.array(gap_spans, np.int32),
        gap=kinds,
        rarity=np.clip(np.log(0.02 / shares) / np.log(40), 0, 1) * (lengths > 0),  # from 1 word in 50 to 1 in 2,000
        length=lengths,
    )
