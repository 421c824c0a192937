"""Stores word links, and keeps the index of renderings in step with them."""

import json
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

from django.db import connection

from reader.library.areas import SIDES, other_side
from reader.library.bulk import insert_rows
from reader.library.models import Alignment, Link, Side
from reader.library.services.locks import locked
from reader.library.word_links import sure_word_links
from reader.reading.locations import positions_of, within
from reader.words.models import MAX_WORD_LENGTH, Rendering
from reader.words.texts import EditionText, stems_of

COLUMNS = ("alignment_id", "side", "stem", "position", "word", "counterpart")
PLACE = ("source_start", "source_end", "target_start", "target_end")

EditionTexts = Mapping[Side, EditionText]


def store_words(alignment: Alignment, links: Sequence[Link], texts: EditionTexts) -> None:
    """Stores the `words` and `phrases` of these links, given in order. One edited meanwhile is left to the next job."""
    # Computed before taking the lock, since on SQLite the lock blocks every writer of the site.
    prepared = {
        _place(link): (link, (json.dumps(link.words), json.dumps(link.phrases)), _index_rows(link, texts))
        for link in links
    }
    near = alignment.links.filter(source_start__range=(links[0].source_start, links[-1].source_start))
    with locked(alignment.book_id):
        unchanged = [(row[0], *prepared[row[1:]]) for row in near.values_list("pk", *PLACE) if row[1:] in prepared]
        with connection.cursor() as cursor:
            update = f"UPDATE {Link._meta.db_table} SET words = %s, phrases = %s WHERE id = %s"
            cursor.executemany(update, [(*found, pk) for pk, _, found, _ in unchanged])
        for side in SIDES:
            runs = _runs([positions_of(link, side) for _, link, _, _ in unchanged])
            Rendering.objects.filter(within(runs, alignment=alignment, side=side)).delete()
        insert_rows(Rendering, COLUMNS, (row for *_, rows in unchanged for row in rows))


def _place(link: Link) -> tuple[int, ...]:
    return tuple(getattr(link, name) for name in PLACE)


def _index_rows(link: Link, texts: EditionTexts) -> list[tuple[int | str, ...]]:
    rows: list[tuple[int | str, ...]] = []
    for side in SIDES:
        found = [each for each in _renderings(link, side, texts) if len(each[1]) <= MAX_WORD_LENGTH]
        stems = stems_of([word for _, word, _ in found], texts[side].language)
        rows += [(link.alignment_id, side, stem, *each) for stem, each in zip(stems, found, strict=True)]
    return rows


def _renderings(link: Link, side: Side, texts: EditionTexts) -> Iterator[tuple[int, str, str]]:
    other = other_side(side)
    counterparts = defaultdict(list)
    for word_link in sure_word_links(link):
        counterparts[word_link.on(side)].append(word_link.on(other))
    for word, others in counterparts.items():
        yield word.start, texts[side].text(word), texts[other].phrase(others)


def _runs(ranges: Sequence[range]) -> list[range]:
    runs: list[range] = []
    for each in filter(None, ranges):
        start = runs.pop().start if runs and runs[-1].stop == each.start else each.start
        runs.append(range(start, each.stop))
    return runs
