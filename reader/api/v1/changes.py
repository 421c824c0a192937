"""Corrections, their history, undo and redo."""

from django.shortcuts import get_object_or_404
from drf_spectacular.utils import PolymorphicProxySerializer, extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from reader.api.v1.correction_serializers import CORRECTIONS, AnyCorrection
from reader.api.v1.endpoint import Endpoint
from reader.api.v1.serializers import StretchSerializer
from reader.library import access
from reader.review import services
from reader.review.models import Change
from reader.review.queries import editable_changes

ONE_CORRECTION = PolymorphicProxySerializer(
    "Correction",
    {action: serializer_class for action, (serializer_class, _) in CORRECTIONS.items()},
    resource_type_field_name="action",
)


class ChangeSerializer(StretchSerializer):
    id = serializers.IntegerField()
    alignment = serializers.IntegerField(source="alignment_id")
    action = serializers.ChoiceField(Change.Action.values)
    author = serializers.CharField()
    description = serializers.CharField()
    is_undone = serializers.BooleanField()
    original = serializers.IntegerField(
        source="original_id", allow_null=True, help_text="What an undo or redo acts on."
    )
    created_at = serializers.DateTimeField()


@extend_schema(tags=["review"])
class Changes(Endpoint):
    @extend_schema(operation_id="list_changes", responses=ChangeSerializer(many=True))
    def get(self, request: Request, alignment_id: int) -> Response:
        """List who changed what, newest first"""
        alignment = access.editable_alignment(self.user, alignment_id)
        return self.respond_with_page(ChangeSerializer, alignment.changes.select_related("user", "original"))

    @extend_schema(operation_id="correct", request=ONE_CORRECTION, responses={201: ChangeSerializer})
    def post(self, request: Request, alignment_id: int) -> Response:
        """Correct the alignment

        `action` says how. A position must be the one at which a sentence begins.
        """
        alignment = access.editable_alignment(self.user, alignment_id)
        serializer_class, service = CORRECTIONS[self.body(AnyCorrection)["action"]]
        given = self.body(serializer_class)
        del given["action"]
        passage = get_object_or_404(alignment.passages, pk=given.pop("passage")) if "passage" in given else None
        editor = services.Editor(self.user, alignment, given.pop("revision", None), passage)
        return self.respond(ChangeSerializer, service(editor, **given), 201)


@extend_schema(tags=["review"])
class Undo(Endpoint):
    @extend_schema(operation_id="undo", request=None, responses={201: ChangeSerializer})
    def post(self, request: Request, change_id: int) -> Response:
        """Undo a change, unless a later one rests on it"""
        change = get_object_or_404(editable_changes(self.user), pk=change_id)
        return self.respond(ChangeSerializer, services.undo_change(self.user, change), 201)


@extend_schema(tags=["review"])
class Redo(Endpoint):
    @extend_schema(operation_id="redo", request=None, responses={201: ChangeSerializer})
    def post(self, request: Request, change_id: int) -> Response:
        """Redo a change that was undone"""
        change = get_object_or_404(editable_changes(self.user), pk=change_id)
        return self.respond(ChangeSerializer, services.redo_change(self.user, change), 201)
