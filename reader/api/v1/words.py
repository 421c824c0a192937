"""Links with the word links inside them."""

from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from reader.api.v1.links import LinkEndpoint, LinkQuery, with_sentences
from reader.api.v1.serializers import LinkSerializer, StretchSerializer
from reader.library.models import Link
from reader.library.word_links import sure_word_links, word_links_of


class WordLinkSerializer(StretchSerializer):
    probability = serializers.FloatField()
    sure = serializers.BooleanField(help_text="Whether the reading page shows it.")


class LinkWithWordsSerializer(LinkSerializer):
    words = WordLinkSerializer(many=True, allow_null=True, help_text="Null until a background job has linked them.")


@extend_schema(tags=["alignments"])
class Words(LinkEndpoint):
    @extend_schema(operation_id="list_word_links", parameters=[LinkQuery], responses=LinkWithWordsSerializer(many=True))
    def get(self, request: Request, alignment_id: int) -> Response:
        """List the links with their word links

        A word is a range of positions. Less its sentence's position, that is a range of the sentence's code points.
        """
        alignment, links = self.chosen_links(alignment_id)

        def enrich(page: list[Link]) -> list[dict[str, object]]:
            found = zip(with_sentences(alignment, page), page, strict=True)
            return [fields | {"words": _word_fields(link)} for fields, link in found]

        return self.respond_with_page(LinkWithWordsSerializer, links, enrich)


def _word_fields(link: Link) -> list[dict[str, Any]] | None:
    if link.words is None and link.is_pair:
        return None
    sure = set(sure_word_links(link))
    return [
        {
            "source_start": word.source.start,
            "source_end": word.source.stop,
            "target_start": word.target.start,
            "target_end": word.target.stop,
            "probability": word.probability,
            "sure": word in sure,
        }
        for word in word_links_of(link)
    ]
