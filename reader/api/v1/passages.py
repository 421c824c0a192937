"""The review queue: flagged passages, readers' reports, and alternative alignments."""

from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.permissions import AllowAny
from rest_framework.request import Request
from rest_framework.response import Response

from reader.api.v1.endpoint import Endpoint, PlaceSerializer, number_field, require_link
from reader.api.v1.serializers import StretchSerializer
from reader.library import access
from reader.library.models import Passage
from reader.library.services.links import require_links
from reader.library.services.passages import COMMENT_LENGTH, report_link
from reader.review import services
from reader.review.queue import ANY_STATUS, ORDERS, Queue
from reader.review.reasons import explain


class PassageQuery(serializers.Serializer[Any]):
    book = number_field(required=False, help_text="A book's id.")
    reason = serializers.ChoiceField(Passage.Reason.values, required=False)
    status = serializers.ChoiceField([*Passage.Status.values, ANY_STATUS], default="open")
    order = serializers.ChoiceField(list(ORDERS), default="worst")


class PassageSerializer(StretchSerializer):
    id = serializers.IntegerField()
    alignment = serializers.IntegerField(source="alignment_id")
    reason = serializers.ChoiceField(Passage.Reason.values)
    explanation = serializers.SerializerMethodField()
    harm = serializers.FloatField(help_text="The expected number of wrongly aligned sentences.")
    status = serializers.ChoiceField(Passage.Status.values)
    comment = serializers.CharField(help_text="Of the reader who reported it.")

    def get_explanation(self, passage: Passage) -> str:
        return explain(passage)


class ReportSerializer(PlaceSerializer):
    comment = serializers.CharField(max_length=COMMENT_LENGTH, default="", allow_blank=True)


# The class name is the component name in the released OpenAPI schema.
class OfferSerializer(serializers.Serializer[Any]):
    probability = serializers.FloatField()
    links = StretchSerializer(many=True, help_text="Send them in a `set_links` change to choose this one.")


class AlternativesSerializer(serializers.Serializer[Any]):
    present_probability = serializers.FloatField(allow_null=True, help_text="Null when it is not among the best.")
    alternatives = OfferSerializer(many=True)


@extend_schema(tags=["review"])
class Passages(Endpoint):
    @extend_schema(operation_id="list_passages", parameters=[PassageQuery], responses=PassageSerializer(many=True))
    def get(self, request: Request) -> Response:
        """List the flagged and reported passages of the books that you may edit"""
        passages = Queue(**self.query(PassageQuery)).passages(self.user)
        return self.respond_with_page(PassageSerializer, passages.select_related("reporter"))


@extend_schema(tags=["review"])
class OnePassage(Endpoint):
    @extend_schema(operation_id="get_passage", responses=PassageSerializer)
    def get(self, request: Request, passage_id: int) -> Response:
        """Get a passage"""
        return self.respond(PassageSerializer, access.editable_passage(self.user, passage_id))


@extend_schema(tags=["review"])
class Alternatives(Endpoint):
    @extend_schema(operation_id="list_alternatives", responses=AlternativesSerializer)
    def get(self, request: Request, passage_id: int) -> Response:
        """Get the next-best alignments of a passage, best first"""
        passage = access.editable_passage(self.user, passage_id)
        return self.respond(AlternativesSerializer, services.study_area(passage.alignment, passage.area))


@extend_schema(tags=["review"])
class Reports(Endpoint):
    permission_classes = [AllowAny]

    @extend_schema(operation_id="report_link", request=ReportSerializer, responses={204: None})
    def post(self, request: Request, alignment_id: int) -> Response:
        """Report the link that holds a position as wrong

        Anyone who can read the book may. The report goes into the review queue.
        """
        alignment = require_links(access.readable_alignment(self.visitor, alignment_id))
        given = self.body(ReportSerializer)
        link = require_link(alignment, given["side"], given["position"])
        report_link(self.user if self.visitor.is_authenticated else None, link, given["comment"])
        return Response(status=204)
