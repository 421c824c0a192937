"""Base classes and shared fields for the API's views."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any

from django.db.models import QuerySet
from django.http import QueryDict
from rest_framework import serializers
from rest_framework.exceptions import NotAuthenticated
from rest_framework.generics import GenericAPIView
from rest_framework.permissions import IsAuthenticatedOrReadOnly
from rest_framework.response import Response

from reader.accounts.models import User, Visitor
from reader.api.v1.pagination import MAX_INTEGER
from reader.errors import Refused
from reader.library import queries
from reader.library.models import Alignment, Edition, Link, Sentence, Side

SerializerClass = type[serializers.Serializer[Any]]

JSON_TYPES: dict[type, tuple[tuple[type, ...], str]] = {
    serializers.CharField: ((str,), "a string"),
    serializers.IntegerField: ((int, float), "a number"),
    serializers.BooleanField: ((bool,), "true or false"),
}


class Endpoint(GenericAPIView[Any]):
    """Needs an account."""

    @property
    def visitor(self) -> Visitor:
        return self.request.user

    @property
    def user(self) -> User:
        if not self.request.user.is_authenticated:
            raise NotAuthenticated
        return self.request.user

    def query(self, serializer_class: SerializerClass) -> dict[str, Any]:
        # As a plain dict: from a QueryDict, a missing boolean would be read as false.
        return _validated(serializer_class(data=self.request.query_params.dict()))

    def body(self, serializer_class: SerializerClass) -> dict[str, Any]:
        serializer = serializer_class(data=self.request.data)
        given = _validated(serializer)
        if not isinstance(self.request.data, QueryDict):
            _require_json_types(serializer, self.request.data, "")
        return given

    def respond(self, serializer_class: SerializerClass, instance: object, status: int = 200) -> Response:
        return Response(serializer_class(instance, context={"request": self.request}).data, status)

    def respond_with_page(
        self,
        serializer_class: SerializerClass,
        rows: QuerySet[Any] | Sequence[Any],
        enrich: Callable[[list[Any]], Iterable[Any]] = list,
    ) -> Response:
        """`enrich` adds data to the rows of one page, where that would be too slow for all rows."""
        page = enrich(list(self.paginate_queryset(rows) or ()))
        return self.get_paginated_response(serializer_class(page, many=True, context={"request": self.request}).data)


class PublicEndpoint(Endpoint):
    """Its reads need no account, as far as the book is public."""

    permission_classes = [IsAuthenticatedOrReadOnly]


def number_field(**options: Any) -> serializers.IntegerField:
    return serializers.IntegerField(min_value=0, max_value=MAX_INTEGER, **options)


def side_field(**options: Any) -> serializers.ChoiceField:
    return serializers.ChoiceField(["source", "target"], **options)


class PlaceSerializer(serializers.Serializer[Any]):
    side = side_field()
    position = number_field()


def require_sentence(edition: Edition, position: int) -> Sentence:
    sentence = queries.sentence_at(edition, position) if position < edition.length else None
    if sentence is None:
        raise Refused("bad_position", f"That text has the positions 0 to {edition.length - 1}.")
    return sentence


def require_link(alignment: Alignment, side: Side, position: int) -> Link:
    link = queries.link_at(alignment, side, require_sentence(alignment.edition(side), position).position)
    if link is None:
        raise Refused("deleted", "This translation has been deleted.")
    return link


def _validated(serializer: serializers.Serializer[Any]) -> dict[str, Any]:
    serializer.is_valid(raise_exception=True)
    return dict(serializer.validated_data)


def _require_json_types(field: object, value: Any, path: str) -> None:
    """Rejects 5 for "5" and the reverse. REST framework would convert them, and clients would come to rely on it."""
    if isinstance(field, serializers.Serializer):
        for name in field.fields.keys() & value.keys():
            _require_json_types(field.fields[name], value[name], f"{path}.{name}".lstrip("."))
    elif isinstance(field, serializers.ListField):
        for index, item in enumerate(value):
            _require_json_types(field.child, item, f"{path}.{index}")
    elif (expected := JSON_TYPES.get(type(field))) and type(value) not in expected[0]:
        raise serializers.ValidationError({path: f"It must be {expected[1]}."})
