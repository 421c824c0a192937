"""A word in its sentence pair, with the word and its counterpart marked."""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from alignment.word_limits import MAX_LINK_LENGTH
from reader.library.areas import SIDES, Area, other_side
from reader.library.models import Alignment, Edition, Link, Side
from reader.library.phrases import shares_stray
from reader.library.sql import links_at
from reader.reading.locations import positions_of
from reader.words.counterparts import Kind, counterpart_of, phrase_at, side_of_phrase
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
    kind: Kind | None  # of the counterpart that is marked in `other`
    phrase: range  # the positions of the phrase that holds the word
    is_waiting: bool  # for the words job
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
    if edges := [
        edge for x in links if shares_stray(x) for edge in (x.area.side(side).start - 1, x.area.side(side).stop)
    ]:
        links = links_at(alignment, side, [*(word.start for word in words), *(max(edge, 0) for edge in edges)])
    starts = [positions_of(link, side).start for link in links]
    reach = [with_strays(link) for link in links]
    texts = {each: EditionText(alignment.edition(each), [area.side(each) for area in reach]) for each in SIDES}
    for word in words:
        number = bisect_right(starts, word.start) - 1
        link, phrase = links[number], phrase_at(links[max(number - 1, 0) : number + 2], side, word.start)
        counterpart = counterpart_of(word, side, link, phrase, texts[other])
        marked, whole = counterpart.ranges if counterpart else [], positions_of(link, other)
        if phrase and phrase.stray:
            whole = side_of_phrase(phrase, other)
        yield Example(
            own=_quote(alignment.edition(side), texts[side], positions_of(link, side), [word]),
            other=_quote(
                alignment.edition(other), texts[other], whole, [each for each in marked if each.start in whole]
            ),
            kind=counterpart.kind if counterpart else None,
            phrase=side_of_phrase(phrase, side) if phrase else positions_of(link, side),
            is_waiting=link.words is None and link.is_pair,
            url=alignment.reading_url(word.start, side),
            percent=100 * word.start // alignment.edition(side).length,
        )


def with_strays(link: Link) -> Area:
    """An area whose sentences hold the link, and the other half of any stray that it shares."""
    if not shares_stray(link):
        return link.area
    starts = (max(start - MAX_LINK_LENGTH, 0) for start in link.area.start)
    return Area(next(starts), link.source_end + MAX_LINK_LENGTH, next(starts), link.target_end + MAX_LINK_LENGTH)


def _quote(edition: Edition, content: EditionText, whole: range, marked: list[range]) -> Quotation:
    marked = [each[:CONTEXT] for each in marked]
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
