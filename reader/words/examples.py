"""A word in its sentence pair, with the word and its counterpart marked."""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from reader.library.areas import SIDES, other_side
from reader.library.models import Alignment, Edition, Side
from reader.library.sql import links_at
from reader.library.word_links import sure_word_links
from reader.reading.locations import positions_of
from reader.words.texts import EditionText

CONTEXT = 400  # characters kept on either side of a word, since a link may be pages long
QUERY_BATCH_SIZE = 100


@dataclass(frozen=True, slots=True)
class Quotation:
    edition: Edition
    words: str  # the marked words
    runs: list[tuple[str, bool]]  # the text in parts, and whether each is marked; empty if there is no counterpart


@dataclass(frozen=True, slots=True)
class Example:
    own: Quotation
    other: Quotation
    url: str
    percent: int

    @property
    def quotations(self) -> tuple[Quotation, Quotation]:
        return self.own, self.other


def examples_of(alignment: Alignment, side: Side, words: Sequence[range]) -> Iterator[Example]:
    """One for each word, in the order given."""
    for start in range(0, len(words), QUERY_BATCH_SIZE):
        yield from _examples(alignment, side, words[start : start + QUERY_BATCH_SIZE])


def _examples(alignment: Alignment, side: Side, words: Sequence[range]) -> Iterator[Example]:
    other = other_side(side)
    links = links_at(alignment, side, [word.start for word in words])
    starts = [positions_of(link, side).start for link in links]
    texts = {each: EditionText(alignment.edition(each), [positions_of(x, each) for x in links]) for each in SIDES}
    for word in words:
        link = links[bisect_right(starts, word.start) - 1]
        counterparts = [each.on(other) for each in sure_word_links(link) if each.on(side).start == word.start]
        yield Example(
            own=_quote(alignment.edition(side), texts[side], positions_of(link, side), [word]),
            other=_quote(alignment.edition(other), texts[other], positions_of(link, other), counterparts),
            url=alignment.reading_url(word.start, side),
            percent=100 * word.start // alignment.edition(side).length,
        )


def _quote(edition: Edition, content: EditionText, whole: range, marked: list[range]) -> Quotation:
    first, last = (marked[0].start, marked[-1].stop) if marked else (whole.start, whole.start + CONTEXT)
    start, stop = max(whole.start, first - CONTEXT), min(whole.stop, last + CONTEXT)
    runs = [("…" * (start > whole.start), False)]
    for word in marked:
        runs += [
            (content.text(range(start, word.start)).ljust(word.start - start), False),
            (content.text(word), True),
        ]
        start = word.stop
    runs.append((content.text(range(start, stop)).rstrip() + "…" * (stop < whole.stop), False))
    return Quotation(edition, content.phrase(marked), [run for run in runs if run[0]])
