"""Links with the word links and phrases inside them."""

from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from reader.api.v1.links import LinkEndpoint, LinkQuery, with_sentences
from reader.api.v1.serializers import LinkSerializer, StretchSerializer
from reader.library.areas import SIDES, Area
from reader.library.models import Link
from reader.library.phrases import phrases_of
from reader.library.word_links import sure_word_links, word_links_of
from reader.words.examples import with_strays
from reader.words.texts import EditionText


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


class PhraseSerializer(StretchSerializer):
    source = serializers.CharField(allow_blank=True, help_text="Empty if the translator added the phrase.")  # type: ignore[assignment]
    target = serializers.CharField(allow_blank=True, help_text="Empty if the phrase is not in the translation.")
    confidence = serializers.FloatField()
    stray = serializers.IntegerField(help_text="-1 or 1 if the target lies in the link before or after, otherwise 0.")


class LinkWithPhrasesSerializer(LinkSerializer):
    phrases = PhraseSerializer(many=True, allow_null=True, help_text="Null until a background job has found them.")


@extend_schema(tags=["alignments"])
class Phrases(LinkEndpoint):
    @extend_schema(operation_id="list_phrases", parameters=[LinkQuery], responses=LinkWithPhrasesSerializer(many=True))
    def get(self, request: Request, alignment_id: int) -> Response:
        """List the links with their phrases

        Phrases are in the order of the original, and together hold every position of both texts once.
        """
        alignment, links = self.chosen_links(alignment_id)

        def enrich(page: list[Link]) -> list[dict[str, object]]:
            area = Area.around(map(with_strays, page)) if page else Area(0, 0, 0, 0)
            source, target = (EditionText(alignment.edition(side), [area.side(side)]) for side in SIDES)
            found = zip(with_sentences(alignment, page), page, strict=True)
            return [fields | {"phrases": _phrase_fields(link, source, target)} for fields, link in found]

        return self.respond_with_page(LinkWithPhrasesSerializer, links.defer("words"), enrich)


def _phrase_fields(link: Link, source: EditionText, target: EditionText) -> list[dict[str, Any]] | None:
    if link.phrases is None:
        return None
    return [
        Area(each.source.start, each.source.stop, each.target.start, each.target.stop)._asdict()
        | {"source": source.text(each.source).strip(), "target": target.text(each.target).strip()}
        | {"confidence": each.confidence, "stray": each.stray}
        for each in phrases_of(link)
    ]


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
