"""The word at a place, with what it means."""

from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from reader.api.v1.endpoint import PublicEndpoint, number_field, side_field
from reader.library import access
from reader.library.services.links import require_links
from reader.words.counterparts import Kind
from reader.words.lookup import look_up


class LookupQuery(serializers.Serializer[Any]):
    side = side_field(default="source")
    position = number_field(help_text="Of any character of the word.")


class CounterpartSerializer(serializers.Serializer[Any]):
    text = serializers.CharField()
    kind = serializers.CharField(help_text="; ".join(f"`{value}`: {label}" for value, label in Kind.choices))


class RenderingSerializer(serializers.Serializer[Any]):
    text = serializers.CharField()
    count = serializers.IntegerField()


class DefinitionSerializer(serializers.Serializer[Any]):
    dictionary = serializers.CharField()
    headword = serializers.CharField()
    pronunciation = serializers.CharField(allow_blank=True)
    part_of_speech = serializers.CharField(allow_blank=True)
    senses = serializers.ListField(child=serializers.CharField())


class LookupSerializer(serializers.Serializer[Any]):
    word = serializers.CharField()
    lemma = serializers.CharField(help_text="The dictionary form.")
    reading = serializers.CharField(allow_blank=True, help_text="Kana or pinyin.")
    counterpart = CounterpartSerializer(
        allow_null=True, help_text="Null where only this text has the passage or clause."
    )
    renderings = RenderingSerializer(many=True, help_text="Of all its forms in the whole book, commonest first.")
    definitions = DefinitionSerializer(many=True)


@extend_schema(tags=["alignments"])
class Lookup(PublicEndpoint):
    @extend_schema(operation_id="look_up_word", parameters=[LookupQuery], responses=LookupSerializer)
    def get(self, request: Request, alignment_id: int) -> Response:
        """Look up the word at a position

        Until the words are linked, the counterpart is the whole sentence.
        """
        alignment = require_links(access.readable_alignment(self.visitor, alignment_id))
        found = look_up(alignment, **self.query(LookupQuery))
        kind = found.example.kind
        fields = {
            "word": found.word.text,
            "lemma": found.lemma,
            "reading": found.reading,
            "counterpart": kind and {"text": found.example.other.words, "kind": kind.value},
            "renderings": found.entry.renderings,
            "definitions": found.definitions,
        }
        return self.respond(LookupSerializer, fields)
