"""The three reads that most reading requests make, as parametrised SQL that SQLite and PostgreSQL both accept.

They are the link at a position, the links in a range, and the sentences in a range. The database answers each from an
index in less time than the ORM takes to build the query. Values are always parameters: only constants are formatted
into the SQL.
"""

import json
from collections.abc import Sequence
from typing import Any, NamedTuple

from django.db import connection
from django.db.models import DEFERRED

from reader.library.models import Alignment, Edition, Link, Sentence, Side
from reader.library.packing import unpack

# The same expression as in the index `link_by_offset`, or the database would not use that index.
LOCATION = "source_start + target_start"
LINK_ID_AT: dict[Side, str] = {
    "source": "(SELECT id FROM library_link WHERE alignment_id = %s AND source_start <= %s"
    " ORDER BY source_start DESC, target_start DESC LIMIT 1)",
    "target": "(SELECT id FROM library_link WHERE alignment_id = %s AND target_start <= %s"
    " ORDER BY target_start DESC, source_start DESC LIMIT 1)",
}
LINK_START_AT = (
    f"SELECT {LOCATION} FROM library_link WHERE alignment_id = %s AND {LOCATION} <= %s ORDER BY 1 DESC LIMIT 1"
)
LINK_IN_RANGE = f"alignment_id = %s AND {LOCATION} >= %s AND {LOCATION} < %s"
LINK_FIELDS = [field.attname for field in Link._meta.fields]
SENTENCE_IN_RANGE = "s.edition_id = %s AND s.position >= %s AND s.position < %s"


class SentenceRow(NamedTuple):
    """A sentence with some fields of its block. A page has hundreds, and model instances would be its main cost."""

    pk: int
    position: int
    text: str
    space_after: str
    marks: list[tuple[str, int, int, str]]
    block_position: int
    kind: str
    level: int

    @property
    def opens_block(self) -> bool:
        return self.position == self.block_position

    @property
    def stop(self) -> int:
        return self.position + len(self.text) + len(self.space_after)


def links_at(alignment: Alignment, side: Side, positions: Sequence[int]) -> list[Link]:
    """The links that hold these positions, in book order and each once."""
    if not positions:
        return []
    ids = ", ".join([LINK_ID_AT[side]] * len(positions))
    parameters = [value for position in positions for value in (alignment.pk, position)]
    return _read_links(f"id IN ({ids})", parameters, with_words=True)


def links_starting_in(alignment: Alignment, locations: range) -> list[Link]:
    """The links that begin in a range of locations, with their word links."""
    return _read_links(LINK_IN_RANGE, [alignment.pk, locations.start, locations.stop], with_words=True)


def links_overlapping(alignment: Alignment, ranges: Sequence[range]) -> list[Link]:
    """The links in these ranges of locations, with `words` deferred. Only the first range may begin inside a link."""
    if not ranges:
        return []
    first = f"alignment_id = %s AND {LOCATION} >= ({LINK_START_AT}) AND {LOCATION} < %s"
    condition = " OR ".join([first, *[LINK_IN_RANGE] * (len(ranges) - 1)])
    return _read_links(condition, [alignment.pk, *_range_parameters(alignment.pk, ranges)], with_words=False)


def sentence_rows(edition: Edition, ranges: Sequence[range]) -> list[SentenceRow]:
    """The sentences that begin in these ranges of positions, in order."""
    if not ranges:
        return []
    rows = _fetch(
        "SELECT s.id, s.position, s.text, s.space_after, CAST(s.marks AS text), b.position, b.kind, b.level"
        " FROM library_sentence s JOIN library_block b ON b.id = s.block_id"
        f" WHERE {' OR '.join([SENTENCE_IN_RANGE] * len(ranges))} ORDER BY s.position",
        _range_parameters(edition.pk, ranges),
    )
    return [
        SentenceRow(pk, position, text, space_after, _parse_list(marks), block_position, kind, level)
        for pk, position, text, space_after, marks, block_position, kind, level in rows
    ]


def sentences_starting_in(edition: Edition, ranges: Sequence[range]) -> list[Sentence]:
    """Like `sentence_rows`, but as model instances, with `folded` deferred."""
    if not ranges:
        return []
    query = (
        "SELECT id, edition_id, block_id, position, text, space_after, marks FROM library_sentence s"
        f" WHERE {' OR '.join([SENTENCE_IN_RANGE] * len(ranges))} ORDER BY position"
    )
    return list(Sentence.objects.raw(query, _range_parameters(edition.pk, ranges)))


def _read_links(condition: str, parameters: list[int], *, with_words: bool) -> list[Link]:
    """A page has hundreds of links, and `Link.objects.raw` takes longer over each than this does."""
    rows = _fetch(
        "SELECT id, source_start, source_end, target_start, target_end, alignment_id, confidence, status,"
        f" CAST(flags AS text), {'words' if with_words else 'NULL'}, phrases"
        f" FROM library_link WHERE {condition} ORDER BY {LOCATION}",
        parameters,
    )
    links = []
    for *plain, flags, words, phrases in rows:
        word_links = DEFERRED if not with_words else None if words is None else unpack(words)
        values = [*plain, _parse_list(flags), word_links, None if phrases is None else unpack(phrases)]
        links.append(Link.from_db(connection.alias, LINK_FIELDS, values))
    return links


def _range_parameters(owner_id: int, ranges: Sequence[range]) -> list[int]:
    """The edition's or alignment's id is repeated for every range, so that each term is one scan of an index."""
    return [value for each in ranges for value in (owner_id, each.start, each.stop)]


def _fetch(query: str, parameters: list[int]) -> list[tuple[Any, ...]]:
    with connection.cursor() as cursor:
        cursor.execute(query, parameters)
        return list(cursor.fetchall())


def _parse_list(text: str) -> list[Any]:
    """Most sentences have no marks, so most rows skip the JSON parser."""
    return [] if text == "[]" else list(json.loads(text))
