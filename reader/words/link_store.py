"""Stores word links, and keeps the index of renderings in step with them."""

import json
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

from django.db import connection

from reader.library.areas import SIDES, other_side
from reader.library.bulk import insert_rows
from reader.library.models import Alignment, Link, Side
from reader.library.services.locks import locked
from reader.reading.joint_positions import positions_of, within
from reader.words.links import sure_word_links
from reader.words.models import LONGEST_WORD, Rendering
from reader.words.texts import Wording, stems_of

COLUMNS = ("alignment_id", "side", "stem", "position", "word", "counterpart")
PLACE = ("source_start", "source_end", "target_start", "target_end")

Wordings = Mapping[Side, Wording]


def store_words(alignment: Alignment, links: Sequence[Link], wordings: Wordings) -> None:
    """The links are in order and carry their new words. One that was changed meanwhile waits for the next job."""
    # Worked out before the lock is taken, which on SQLite holds up every writer of the site.
    drafts = {_place(link): (link, json.dumps(link.words), _index_rows(link, wordings)) for link in links}
    near = alignment.links.filter(source_start__range=(links[0].source_start, links[-1].source_start))
    with locked(alignment.book_id):
        standing = [(row[0], *drafts[row[1:]]) for row in near.values_list("pk", *PLACE) if row[1:] in drafts]
        with connection.cursor() as cursor:
            update = f"UPDATE {Link._meta.db_table} SET words = %s WHERE id = %s"
            cursor.executemany(update, [(words, pk) for pk, _, words, _ in standing])
        for side in SIDES:
            runs = _runs([positions_of(link, side) for _, link, _, _ in standing])
            Rendering.objects.filter(within(runs, alignment=alignment, side=side)).delete()
        insert_rows(Rendering, COLUMNS, (row for *_, rows in standing for row in rows))


def _place(link: Link) -> tuple[int, ...]:
    return tuple(getattr(link, name) for name in PLACE)


def _index_rows(link: Link, wordings: Wordings) -> list[tuple[int | str, ...]]:
    rows: list[tuple[int | str, ...]] = []
    for side in SIDES:
        found = [each for each in _renderings(link, side, wordings) if len(each[1]) <= LONGEST_WORD]
        stems = stems_of([word for _, word, _ in found], wordings[side].language)
        rows += [(link.alignment_id, side, stem, *each) for stem, each in zip(stems, found, strict=True)]
    return rows


def _renderings(link: Link, side: Side, wordings: Wordings) -> Iterator[tuple[int, str, str]]:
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
