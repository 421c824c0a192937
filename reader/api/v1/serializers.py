"""Response serializers for books, editions, alignments, jobs and links."""

from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from alignment.types import Caution, Flag
from ebooks import BlockKind, MarkKind
from reader.library import access
from reader.library.models import Book, Chapter, Edition, Job, Link, Sentence
from reader.library.shelf import ShelvedBook


class EditionSerializer(serializers.ModelSerializer[Edition]):
    direction = serializers.ChoiceField(["ltr", "rtl"])
    warnings = serializers.ListField(child=serializers.CharField(), help_text="What may have been read wrongly.")

    class Meta:
        model = Edition
        fields = read_only_fields = [
            "id",
            "book",
            "is_original",
            "title",
            "language",
            "direction",
            "length",
            "translator",
            "year",
            "warnings",
        ]


class ChapterSerializer(serializers.ModelSerializer[Chapter]):
    class Meta:
        model = Chapter
        fields = read_only_fields = ["title", "level", "start", "end"]


class MarkSerializer(serializers.Serializer[Any]):
    kind = serializers.ChoiceField([kind.value for kind in MarkKind])
    start = serializers.IntegerField(help_text="In code points from the start of the sentence.")
    end = serializers.IntegerField()
    value = serializers.CharField(help_text="A ruby reading, or the key of a note.")


class SentenceSerializer(serializers.ModelSerializer[Sentence]):
    marks = MarkSerializer(many=True, source="read_marks")

    class Meta:
        model = Sentence
        fields = read_only_fields = ["position", "text", "space_after", "marks"]


class BlockSerializer(serializers.Serializer[Any]):
    position = serializers.IntegerField()
    kind = serializers.ChoiceField([kind.value for kind in BlockKind])
    level = serializers.IntegerField(help_text="Of a heading, from 1.")
    text = serializers.CharField(help_text="Of a note, a picture or apparatus, which have no sentences.")
    key = serializers.CharField(help_text="Of a note, as its marks name it.")
    sentences = SentenceSerializer(many=True)


class ProgressSerializer(serializers.ModelSerializer[Job]):
    class Meta:
        model = Job
        fields = read_only_fields = ["id", "state", "stage", "progress"]


class JobSerializer(serializers.ModelSerializer[Job]):
    class Meta:
        model = Job
        fields = read_only_fields = [
            *ProgressSerializer.Meta.fields,
            *("alignment", "kind", "method", "attempts", "error", "created_at", "started_at", "finished_at"),
        ]


class AlignmentSerializer(serializers.Serializer[Any]):
    """The original with one translation. It has links once it is ready."""

    id = serializers.IntegerField(source="alignment.pk")
    book = serializers.IntegerField(source="alignment.book_id")
    original = EditionSerializer(source="alignment.source")
    translation = EditionSerializer(source="alignment.target")
    ready = serializers.BooleanField(source="alignment.is_ready")
    revision = serializers.IntegerField(source="alignment.revision", help_text="Rises with every change to the links.")
    method = serializers.CharField(source="alignment.method")
    signature = serializers.CharField(source="alignment.signature")
    cautions = serializers.ListField(
        source="alignment.cautions", child=serializers.ChoiceField([caution.value for caution in Caution])
    )
    job = ProgressSerializer(allow_null=True, help_text="The latest alignment job. An imported book has none.")


class BookSerializer(serializers.Serializer[Any]):
    id = serializers.IntegerField(source="book.pk")
    title = serializers.CharField(source="book.title")
    author = serializers.CharField(source="book.author")
    visibility = serializers.ChoiceField(Book.Visibility.values, source="book.visibility")
    created_at = serializers.DateTimeField(source="book.created_at")
    can_edit = serializers.SerializerMethodField()
    alignments = AlignmentSerializer(many=True, source="translations")

    def get_can_edit(self, shelved: ShelvedBook) -> bool:
        return access.can_edit(self.context["request"].user, shelved.book)


# An `Area` in a response. The class name is the component name in the released OpenAPI schema.
class StretchSerializer(serializers.Serializer[Any]):
    source_start = serializers.IntegerField()
    source_end = serializers.IntegerField()
    target_start = serializers.IntegerField()
    target_end = serializers.IntegerField()


@extend_schema_field(
    {
        "type": "array",
        "items": {
            "type": "object",
            "properties": {"position": {"type": "integer"}, "text": {"type": "string"}},
            "required": ["position", "text"],
        },
    }
)
class SentencesField(serializers.Field[Any, Any, Any, Any]):
    def to_representation(self, value: list[Sentence]) -> list[dict[str, object]]:
        return [{"position": sentence.position, "text": sentence.text} for sentence in value]


class LinkSerializer(StretchSerializer):
    """One side may be empty: it was left out of the translation, or added by the translator."""

    confidence = serializers.FloatField()
    status = serializers.ChoiceField(Link.Status.values)
    flags = serializers.ListField(child=serializers.ChoiceField([flag.value for flag in Flag]))
    source_sentences = SentencesField()
    target_sentences = SentencesField()
