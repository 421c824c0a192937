"""An alignment's links, with their sentences."""

from bisect import bisect_left
from collections.abc import Sequence
from functools import partial

from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from reader.api.v1.editions import RangeQuery
from reader.api.v1.endpoint import PublicEndpoint, side_field
from reader.api.v1.serializers import LinkSerializer
from reader.library import access, queries
from reader.library.models import Alignment, Link, Sentence
from reader.library.services.links import require_links


class LinkQuery(RangeQuery):
    side = side_field(default="source", help_text="The side whose positions `start` and `end` are.")


def link_fields(link: Link, source: Sequence[Sentence], target: Sequence[Sentence]) -> dict[str, object]:
    return {**vars(link), "source_sentences": source, "target_sentences": target}


def with_sentences(alignment: Alignment, links: Sequence[Link]) -> list[dict[str, object]]:
    """For neighbouring links, in two queries."""
    if not links:
        return []
    source = list(queries.sentences_in(alignment.source, range(links[0].source_start, links[-1].source_end)))
    target = list(queries.sentences_in(alignment.target, range(links[0].target_start, links[-1].target_end)))
    return [link_fields(link, _within(source, link.source), _within(target, link.target)) for link in links]


def _within(sentences: list[Sentence], positions: range) -> list[Sentence]:
    start, stop = (
        bisect_left(sentences, end, key=lambda each: each.position) for end in (positions.start, positions.stop)
    )
    return sentences[start:stop]


class LinkEndpoint(PublicEndpoint):
    def chosen_links(self, alignment_id: int) -> tuple[Alignment, QuerySet[Link]]:
        alignment = require_links(access.readable_alignment(self.visitor, alignment_id))
        given = self.query(LinkQuery)
        return alignment, queries.links_in(alignment, given["side"], range(given["start"], given["end"]))


@extend_schema(tags=["alignments"])
class Links(LinkEndpoint):
    @extend_schema(operation_id="list_links", parameters=[LinkQuery], responses=LinkSerializer(many=True))
    def get(self, request: Request, alignment_id: int) -> Response:
        """List the links in book order

        Links are in order and cover every sentence exactly once. Neighbouring ranges share no link and miss none.
        """
        alignment, links = self.chosen_links(alignment_id)
        return self.respond_with_page(LinkSerializer, links.defer("words"), partial(with_sentences, alignment))
