"""Search, and each user's place in each book."""

from typing import Any

from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from reader.api.v1.endpoint import Endpoint, PlaceSerializer, PublicEndpoint, number_field, require_sentence, side_field
from reader.api.v1.links import link_fields
from reader.api.v1.serializers import LinkSerializer
from reader.errors import Refused
from reader.library import access
from reader.library.models import Sentence
from reader.library.services.links import require_links
from reader.reading import positions, search


class SearchQuery(serializers.Serializer[Any]):
    q = serializers.CharField(max_length=search.MAX_QUERY_LENGTH, help_text="Case and accents are ignored.")
    side = side_field(default="source", help_text="The text to search.")
    whole_words = serializers.BooleanField(default=False, help_text="Do not match inside a word.")


class HitSerializer(serializers.Serializer[Any]):
    position = serializers.IntegerField(help_text="Of the sentence that holds the phrase.")
    spans = serializers.ListField(
        child=serializers.ListField(child=serializers.IntegerField(), min_length=2, max_length=2),
        help_text="The start and end of each match, in code points from the start of that sentence.",
    )
    link = LinkSerializer()


class NewPositionSerializer(PlaceSerializer):
    alignment = number_field(help_text="The id of the alignment that is being read.")


class PositionSerializer(serializers.Serializer[Any]):
    book = serializers.IntegerField(source="book_id")
    alignment = serializers.IntegerField(source="alignment_id")
    side = side_field()
    position = serializers.IntegerField(source="sentence.position")
    progress = serializers.FloatField(help_text="From 0 to 1.")
    updated_at = serializers.DateTimeField()


@extend_schema(tags=["reading"])
class Search(PublicEndpoint):
    @extend_schema(operation_id="search", parameters=[SearchQuery], responses=HitSerializer(many=True))
    def get(self, request: Request, alignment_id: int) -> Response:
        """Find a phrase, with the counterpart of each hit"""
        alignment = require_links(access.readable_alignment(self.visitor, alignment_id))
        given = self.query(SearchQuery)

        def pair(sentences: list[Sentence]) -> list[dict[str, object]]:
            return [
                {
                    "position": hit.sentence.position,
                    "spans": hit.spans,
                    "link": link_fields(hit.link, hit.source, hit.target),
                }
                for hit in search.pair_hits(
                    alignment, given["side"], sentences, given["q"], whole_words=given["whole_words"]
                )
            ]

        return self.respond_with_page(
            HitSerializer,
            search.find_sentences(alignment.edition(given["side"]), given["q"], whole_words=given["whole_words"]),
            pair,
        )


@extend_schema(tags=["reading"])
class Positions(Endpoint):
    @extend_schema(operation_id="list_positions", responses=PositionSerializer(many=True))
    def get(self, request: Request) -> Response:
        """List your places in all books, the latest first"""
        return self.respond_with_page(PositionSerializer, positions.positions_for(self.user))


@extend_schema(tags=["reading"])
class OnePosition(Endpoint):
    @extend_schema(operation_id="get_position", responses=PositionSerializer)
    def get(self, request: Request, book_id: int) -> Response:
        """Get your place in a book"""
        if position := positions.position_in(self.user, access.readable_book(self.user, book_id)):
            return self.respond(PositionSerializer, position)
        raise Refused("no_position", "You have not begun this book.")

    @extend_schema(operation_id="save_position", request=NewPositionSerializer, responses=PositionSerializer)
    def put(self, request: Request, book_id: int) -> Response:
        """Save your place in a book, at the sentence that holds a position"""
        book = access.readable_book(self.user, book_id)
        given = self.body(NewPositionSerializer)
        alignment = require_links(get_object_or_404(book.alignments, pk=given["alignment"]))
        sentence = require_sentence(alignment.edition(given["side"]), given["position"])
        return self.respond(PositionSerializer, positions.save_position(self.user, alignment, sentence))
