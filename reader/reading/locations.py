"""Locations: one number for a place in both texts.

A link's *location* is its start position in the source plus its start position in the target. Locations increase from
each link to the next, even where one side is empty. So a run of links is a plain range of locations, and the length of
that range is the number of characters in both texts together.
"""

from collections.abc import Iterable
from functools import reduce
from operator import or_

from django.db.models import Q
from django.utils.translation import gettext as _

from reader.errors import Refused
from reader.library.models import Alignment, Link, Sentence, Side
from reader.library.models.alignments import AreaModel
from reader.library.queries import link_at


def locations_of(row: AreaModel) -> range:
    return range(row.source_start + row.target_start, row.source_end + row.target_end)


def positions_of(row: AreaModel, side: Side) -> range:
    return row.source if side == "source" else row.target


def side_of(alignment: Alignment, sentence: Sentence) -> Side:
    if sentence.edition_id not in {alignment.source_id, alignment.target_id}:
        raise Refused("foreign_sentence", _("That sentence is in neither the original nor this translation."))
    return "source" if sentence.edition_id == alignment.source_id else "target"


def link_of(alignment: Alignment, sentence: Sentence) -> Link:
    link = link_at(alignment, side_of(alignment, sentence), sentence.position)
    if link is None:
        raise Refused("not_aligned", _("This translation is not aligned yet."))
    return link


def within(ranges: Iterable[range], **common: object) -> Q:
    """Matches rows whose position is in any range. `common` is repeated in each term, so each can use an index."""
    terms = (Q(**common, position__gte=each.start, position__lt=each.stop) for each in ranges)
    return reduce(or_, terms, Q()) or Q(pk__in=[])
