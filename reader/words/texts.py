"""Parts of an edition, addressed by position."""

from bisect import bisect_right
from collections.abc import Sequence
from itertools import pairwise

from reader.library.models import Edition
from reader.library.sql import sentence_rows

GAP = " … "


class EditionText:
    """Some sentences of one edition. A range passed to a method must lie within consecutive loaded sentences."""

    def __init__(self, edition: Edition, ranges: list[range] | None = None) -> None:
        """Reads the sentences that begin in these ranges, or else all."""
        rows = sentence_rows(edition, [range(edition.length)] if ranges is None else ranges)
        self.language = edition.language
        self._starts = [row.position for row in rows]
        self._texts = [row.text + row.space_after for row in rows]

    def text(self, positions: range, after_block: str = " ") -> str:
        number, text = max(bisect_right(self._starts, positions.start) - 1, 0), ""
        while positions and number < len(self._starts) and (start := self._starts[number]) < positions.stop:
            if start > positions.start:
                text = text.ljust(start - positions.start, after_block) + self._texts[number][: positions.stop - start]
            else:
                text = self._texts[number][positions.start - start : positions.stop - start]
            number += 1
        return text

    def phrase(self, words: Sequence[range]) -> str:
        """Joins words. Adjacent ones keep the space, hyphen or apostrophe between them; others are joined by `GAP`."""
        if len(words) == 1:
            return self.text(words[0])
        parts = [self.text(word) for word in words[:1]]
        for before, word in pairwise(words):
            is_next = word.start - before.stop <= 1
            parts.append(self.text(range(before.stop, word.stop)) if is_next else GAP + self.text(word))
        return "".join(parts).replace("\n", " ")
