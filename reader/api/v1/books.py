"""Books: upload, import, list, change and delete."""

from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.throttling import BaseThrottle

import ebooks
from reader.api.throttles import FilesThrottle
from reader.api.v1.alignments import MethodSerializer, with_job
from reader.api.v1.endpoint import PublicEndpoint
from reader.api.v1.serializers import AlignmentSerializer, BookSerializer
from reader.library import access, shelf
from reader.library.models import Book
from reader.library.models.books import NAME_LENGTH
from reader.library.services import books
from reader.transfer import importer


def _volumes_field() -> serializers.ListField:
    help_text = "A book file. Repeat the field for each volume, in order."
    return serializers.ListField(child=serializers.FileField(), min_length=1, help_text=help_text)


def _language_field() -> serializers.ChoiceField:
    return serializers.ChoiceField(sorted(ebooks.LANGUAGES), required=False, help_text="Detected unless given.")


def _encoding_field() -> serializers.CharField:
    return serializers.CharField(max_length=40, required=False, help_text="Of a text file; detected unless given.")


class BookQuery(serializers.Serializer[Any]):
    q = serializers.CharField(default="", allow_blank=True, help_text="Words of the title or the author's name.")
    language = serializers.CharField(default="", allow_blank=True, help_text="The code of any edition's language.")


class NewTranslationSerializer(MethodSerializer):
    translation = _volumes_field()
    translation_language = _language_field()
    translation_encoding = _encoding_field()


class NewBookSerializer(NewTranslationSerializer):
    original = _volumes_field()
    original_language = _language_field()
    original_encoding = _encoding_field()


class ImportSerializer(serializers.Serializer[Any]):
    file = serializers.FileField(help_text="TMX, or a table with the original and the translation in two columns.")
    source_language = _language_field()
    target_language = _language_field()
    encoding = _encoding_field()


class BookChangeSerializer(serializers.Serializer[Any]):
    title = serializers.CharField(max_length=NAME_LENGTH, required=False)
    author = serializers.CharField(max_length=NAME_LENGTH, required=False, allow_blank=True)
    visibility = serializers.ChoiceField(Book.Visibility.values, required=False)


class UploadEndpoint(PublicEndpoint):
    parser_classes = [MultiPartParser]

    def get_throttles(self) -> list[BaseThrottle]:
        return [*super().get_throttles(), *([FilesThrottle()] if self.request.method == "POST" else [])]


@extend_schema(tags=["books"])
class Books(UploadEndpoint):
    @extend_schema(operation_id="list_books", parameters=[BookQuery], responses=BookSerializer(many=True))
    def get(self, request: Request) -> Response:
        """List the books in your library, newest first"""
        given = self.query(BookQuery)
        found = shelf.search_books(access.listed_books(self.visitor), given["q"], given["language"])
        return self.respond_with_page(BookSerializer, found, shelf.shelve)

    @extend_schema(operation_id="upload_book", request=NewBookSerializer, responses={201: BookSerializer})
    def post(self, request: Request) -> Response:
        """Upload a book and its translation

        The book is private. Aligning starts at once; follow the alignment's `job` until it is `ready`.
        """
        given = self.body(NewBookSerializer)
        alignment = books.create_book(self.user, _read(given, "original"), _read(given, "translation"), given["method"])
        return self.respond(BookSerializer, shelf.shelve_one(alignment.book), 201)


@extend_schema(tags=["books"])
class Imports(UploadEndpoint):
    @extend_schema(operation_id="import_book", request=ImportSerializer, responses={201: BookSerializer})
    def post(self, request: Request) -> Response:
        """Import a TMX file or a two-column table as a book that is already aligned"""
        alignment = importer.import_book(self.user, **self.body(ImportSerializer))
        return self.respond(BookSerializer, shelf.shelve_one(alignment.book), 201)


@extend_schema(tags=["books"])
class OneBook(PublicEndpoint):
    @extend_schema(operation_id="get_book", responses=BookSerializer)
    def get(self, request: Request, book_id: int) -> Response:
        """Get a book with its editions and alignments"""
        return self.respond(BookSerializer, shelf.shelve_one(access.readable_book(self.visitor, book_id)))

    @extend_schema(operation_id="change_book", request=BookChangeSerializer, responses=BookSerializer)
    def patch(self, request: Request, book_id: int) -> Response:
        """Change a book's title, author or visibility"""
        book = access.editable_book(self.user, book_id)
        books.update_book(book, **self.body(BookChangeSerializer))
        return self.respond(BookSerializer, shelf.shelve_one(book))

    @extend_schema(operation_id="delete_book", responses={204: None})
    def delete(self, request: Request, book_id: int) -> Response:
        """Delete a book with its files, translations and corrections"""
        books.delete_book(access.editable_book(self.user, book_id))
        return Response(status=204)


@extend_schema(tags=["books"])
class Translations(UploadEndpoint):
    @extend_schema(
        operation_id="add_translation", request=NewTranslationSerializer, responses={201: AlignmentSerializer}
    )
    def post(self, request: Request, book_id: int) -> Response:
        """Add another translation of the same original"""
        book = access.editable_book(self.user, book_id)
        given = self.body(NewTranslationSerializer)
        alignment = books.add_translation(book, _read(given, "translation"), given["method"])
        return self.respond(AlignmentSerializer, with_job(alignment), 201)


def _read(given: dict[str, Any], side: str) -> books.Upload:
    return importer.read_volumes(given[side], given.get(f"{side}_language", ""), given.get(f"{side}_encoding", ""))
