"""The index of every word of both texts, by dictionary form. Word cards, the concordance and glossaries read it."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

from alignment.text.tokens import word_spans
from reader.library.areas import SIDES, other_side
from reader.library.models import Alignment, Link, Side
from reader.library.services.locks import locked
from reader.library.word_links import sure_bounds
from reader.words.buckets import Bucket, Occurrence, compress, decompress, into_buckets, key_of, number_of
from reader.words.models import MAX_WORD_LENGTH, IndexBucket
from reader.words.texts import EditionText

EditionTexts = Mapping[Side, EditionText]


def occurrences_of(alignment: Alignment, side: Side, word: str) -> list[Occurrence]:
    """Of all the forms of a word, in book order."""
    key = key_of(word, alignment.edition(side).language)
    rows = IndexBucket.objects.filter(alignment=alignment, side=side, number=number_of(key))
    return [
        each for content in rows.values_list("content", flat=True) for each in decompress(content, key).get(key, ())
    ]


def all_occurrences(alignment: Alignment, side: Side) -> Iterator[Occurrence]:
    for content in alignment.index_buckets.filter(side=side).values_list("content", flat=True):
        for found in decompress(content).values():
            yield from found


def index_links(alignment: Alignment, links: Sequence[Link], texts: EditionTexts) -> None:
    """Replaces the entries of these links, given in order. Only the words job writes here, and one runs at a time."""
    rows = []
    for side in SIDES:
        runs = _runs([link.area.side(side) for link in links])
        buckets = into_buckets(
            (each for link in links for each in _occurrences(link, side, texts)), texts[side].language
        )
        if runs != [range(alignment.edition(side).length)]:
            for row in alignment.index_buckets.filter(side=side, number__in=list(buckets)):
                _keep_outside(runs, decompress(row.content), buckets[row.number])
        rows += [IndexBucket(alignment=alignment, side=side, number=n, content=compress(b)) for n, b in buckets.items()]
    with locked(alignment.book_id):
        for side in SIDES:
            old = alignment.index_buckets.filter(side=side)
            is_whole = sum(len(link.area.side(side)) for link in links) == alignment.edition(side).length
            (old if is_whole else old.filter(number__in=[row.number for row in rows if row.side == side])).delete()
        IndexBucket.objects.bulk_create(rows)


def _keep_outside(runs: list[range], old: Bucket, new: Bucket) -> None:
    starts = [run.start for run in runs]
    for key, found in old.items():
        kept = [each for each in found if each.position not in runs[bisect_right(starts, each.position) - 1]]
        if kept:
            new[key] = sorted([*kept, *new.get(key, ())])


def _occurrences(link: Link, side: Side, texts: EditionTexts) -> Iterator[Occurrence]:
    counterparts = defaultdict(list)
    own, other = (0, 2) if side == "source" else (2, 0)
    for bounds in sure_bounds(link):
        counterparts[bounds[own]].append(range(bounds[other], bounds[other + 1]))
    positions, other_text = link.area.side(side), texts[other_side(side)]
    text = texts[side].text(positions)
    for start, stop in word_spans(text, texts[side].language):
        if stop - start <= MAX_WORD_LENGTH:
            others = counterparts.get(positions.start + start)
            yield Occurrence(positions.start + start, text[start:stop], other_text.phrase(others) if others else "")


def _runs(ranges: Sequence[range]) -> list[range]:
    runs: list[range] = []
    for each in filter(None, ranges):
        start = runs.pop().start if runs and runs[-1].stop == each.start else each.start
        runs.append(range(start, each.stop))
    return runs
