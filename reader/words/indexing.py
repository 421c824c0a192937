"""Keeps the index of renderings in step with the word links."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

from reader.library.bulk import insert_rows
from reader.library.models import Alignment, Link, Side
from reader.reading.offsets import SIDES, other_side, positions_of, within
from reader.words.links import sure_word_links
from reader.words.models import LONGEST_WORD, Rendering
from reader.words.texts import Wording, stems_of

COLUMNS = ("alignment_id", "side", "stem", "position", "word", "counterpart")


def index_links(alignment: Alignment, links: Sequence[Link], wordings: Mapping[Side, Wording]) -> None:
    """Replaces whatever the index says of these links' sentences. The links are in order."""
    for side in SIDES:
        runs = _runs([positions_of(link, side) for link in links])
        Rendering.objects.filter(within(runs, alignment=alignment, side=side)).delete()
        found = [each for link in links for each in _renderings(link, side, wordings) if len(each[1]) <= LONGEST_WORD]
        stems = stems_of([word for _, word, _ in found], wordings[side].language)
        insert_rows(Rendering, COLUMNS, ((alignment.pk, side, s, *each) for s, each in zip(stems, found, strict=True)))


def _renderings(link: Link, side: Side, wordings: Mapping[Side, Wording]) -> Iterator[tuple[int, str, str]]:
    other = other_side(side)
    counterparts = defaultdict(list)
    for word_link in sure_word_links(link):
        counterparts[word_link.on(side)].append(word_link.on(other))
    for word, others in counterparts.items():
        yield word.start, wordings[side].text(word), wordings[other].phrase(others)


def _runs(ranges: Sequence[range]) -> list[range]:
    runs: list[range] = []
    for each in filter(None, ranges):
        start = runs.pop().start if runs and runs[-1].stop == each.start else each.start
        runs.append(range(start, each.stop))
    return runs
