"""An edition's sentences as one string. Phrases and word links are ranges of its offsets."""

from bisect import bisect_left, bisect_right
from itertools import accumulate

from ebooks.document import Document
from ebooks.exports.escaping import single_line


class RunningText:
    def __init__(self, document: Document) -> None:
        parts = [
            sentence.text + (" " if number == len(block.sentences) else sentence.space_after)
            for block in document.blocks()
            for number, sentence in enumerate(block.sentences, 1)
        ]
        self._text = "".join(parts)
        self.starts = list(accumulate(map(len, parts), initial=0))  # of each sentence, and then the end

    def offsets(self, numbers: range) -> range:
        return range(self.starts[numbers.start], self.starts[numbers.stop])

    def numbers(self, offsets: range) -> range:
        """The sentences that these offsets touch."""
        if not offsets:
            return range(0)
        return range(bisect_right(self.starts, offsets.start) - 1, bisect_left(self.starts, offsets.stop))

    def text(self, offsets: range) -> str:
        return self._text[offsets.start : offsets.stop]

    def line(self, offsets: range) -> str:
        return single_line(self.text(offsets)).strip()

    def trimmed(self, offsets: range) -> range:
        """Without the space at its end."""
        return range(offsets.start, offsets.start + len(self.text(offsets).rstrip()))
