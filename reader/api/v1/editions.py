"""One language version of a book, and its text."""

from typing import Any

from django.db.models import Prefetch, QuerySet
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

import ebooks
from reader.api.v1.endpoint import PublicEndpoint, number_field
from reader.api.v1.pagination import MAX_INTEGER
from reader.api.v1.serializers import BlockSerializer, ChapterSerializer, EditionSerializer
from reader.library import access, queries
from reader.library.models import Book, Edition, Sentence
from reader.library.models.books import NAME_LENGTH
from reader.library.services import books


class RangeQuery(serializers.Serializer[Any]):
    start = number_field(default=0, help_text="Only what begins at this position or later.")
    end = number_field(default=MAX_INTEGER, help_text="Only what begins before this position.")


class EditionChangeSerializer(serializers.Serializer[Any]):
    title = serializers.CharField(max_length=NAME_LENGTH, required=False, allow_blank=True)
    language = serializers.ChoiceField(sorted(ebooks.LANGUAGES), required=False)


@extend_schema(tags=["editions"])
class OneEdition(PublicEndpoint):
    @extend_schema(operation_id="get_edition", responses=EditionSerializer)
    def get(self, request: Request, edition_id: int) -> Response:
        """Get an edition"""
        return self.respond(EditionSerializer, _edition(access.readable_books(self.visitor), edition_id))

    @extend_schema(operation_id="change_edition", request=EditionChangeSerializer, responses=EditionSerializer)
    def patch(self, request: Request, edition_id: int) -> Response:
        """Change an edition's title or language

        Another language aligns the book again, unless it was imported with its links.
        """
        edition = _edition(access.editable_books(self.user), edition_id)
        given = self.body(EditionChangeSerializer)
        languages, titles = ({edition.pk: given[name]} if name in given else {} for name in ("language", "title"))
        books.update_editions(edition.book, languages=languages, titles=titles)
        edition.refresh_from_db()
        return self.respond(EditionSerializer, edition)


@extend_schema(tags=["editions"])
class Chapters(PublicEndpoint):
    @extend_schema(operation_id="list_chapters", responses=ChapterSerializer(many=True))
    def get(self, request: Request, edition_id: int) -> Response:
        """List the chapters, with the range of positions that each covers"""
        edition = _edition(access.readable_books(self.visitor), edition_id)
        return self.respond_with_page(ChapterSerializer, edition.chapters.all())


@extend_schema(tags=["editions"])
class Blocks(PublicEndpoint):
    @extend_schema(operation_id="list_blocks", parameters=[RangeQuery], responses=BlockSerializer(many=True))
    def get(self, request: Request, edition_id: int) -> Response:
        """List the text as headings, paragraphs and notes, with their sentences"""
        edition = _edition(access.readable_books(self.visitor), edition_id)
        given = self.query(RangeQuery)
        blocks = queries.blocks_in(edition, range(given["start"], given["end"]))
        sentences = Prefetch("sentences", Sentence.objects.defer("folded"))
        return self.respond_with_page(BlockSerializer, blocks.prefetch_related(sentences))


def _edition(among: QuerySet[Book], edition_id: int) -> Edition:
    return get_object_or_404(Edition, pk=edition_id, book__in=among)
