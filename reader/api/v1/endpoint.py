"""What every route of the API has in common."""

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
from reader.api.v1.pagination import LARGEST_INTEGER
from reader.errors import Refused
from reader.library import queries
from reader.library.models import Alignment, Edition, Link, Sentence, Side

Form = type[serializers.Serializer[Any]]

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

    def query(self, form: Form) -> dict[str, Any]:
        # As a plain dict: from a QueryDict, a missing boolean would be read as false.
        return _validated(form(data=self.request.query_params.dict()))

    def body(self, form: Form) -> dict[str, Any]:
        filled = form(data=self.request.data)
        given = _validated(filled)
        if not isinstance(self.request.data, QueryDict):
            _require_json_types(filled, self.request.data, "")
        return given

    def show(self, form: Form, thing: object, status: int = 200) -> Response:
        return Response(form(thing, context={"request": self.request}).data, status)

    def show_page(
        self, form: Form, rows: QuerySet[Any] | Sequence[Any], complete: Callable[[list[Any]], Iterable[Any]] = list
    ) -> Response:
        """`complete` adds to the rows of one page what would be too costly for all."""
        page = complete(list(self.paginate_queryset(rows) or ()))
        return self.get_paginated_response(form(page, many=True, context={"request": self.request}).data)


class PublicEndpoint(Endpoint):
    """Its reads need no account, as far as the book is public."""

    permission_classes = [IsAuthenticatedOrReadOnly]


def number_field(**options: Any) -> serializers.IntegerField:
    return serializers.IntegerField(min_value=0, max_value=LARGEST_INTEGER, **options)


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


def _validated(form: serializers.Serializer[Any]) -> dict[str, Any]:
    form.is_valid(raise_exception=True)
    return dict(form.validated_data)


def _require_json_types(field: object, value: Any, path: str) -> None:
    """The framework reads 5 as "5" and "5" as 5. The schema does not allow it, and what is accepted once must stay."""
    if isinstance(field, serializers.Serializer):
        for name in field.fields.keys() & value.keys():
            _require_json_types(field.fields[name], value[name], f"{path}.{name}".lstrip("."))
    elif isinstance(field, serializers.ListField):
        for index, item in enumerate(value):
            _require_json_types(field.child, item, f"{path}.{index}")
    elif (expected := JSON_TYPES.get(type(field))) and type(value) not in expected[0]:
        raise serializers.ValidationError({path: f"It must be {expected[1]}."})
