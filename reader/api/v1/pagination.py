"""`limit` and `offset`, refused when out of range rather than silently replaced."""

from typing import Any

from rest_framework import serializers
from rest_framework.pagination import LimitOffsetPagination
from rest_framework.request import Request

from reader.addresses import absolute_url

MAX_INTEGER = 2**31 - 1
MAX_PAGE_SIZE = 500


class PageQuery(serializers.Serializer[Any]):
    limit = serializers.IntegerField(min_value=1, max_value=MAX_PAGE_SIZE, default=100)
    offset = serializers.IntegerField(min_value=0, max_value=MAX_INTEGER, default=0)


class Pagination(LimitOffsetPagination):
    def get_limit(self, request: Request) -> int:
        return self._read(request)["limit"]

    def get_offset(self, request: Request) -> int:
        return self._read(request)["offset"]

    def get_next_link(self) -> str | None:
        return self._on_site(super().get_next_link())

    def get_previous_link(self) -> str | None:
        return self._on_site(super().get_previous_link())

    def get_schema_operation_parameters(self, view: Any) -> list[dict[str, Any]]:
        parameters = super().get_schema_operation_parameters(view)
        for parameter in parameters:
            field: Any = PageQuery().fields[parameter["name"]]
            parameter["schema"].update(minimum=field.min_value, maximum=field.max_value, default=field.default)
        return parameters

    def _on_site(self, link: str | None) -> str | None:
        return absolute_url(self.request, link) if link and self.request else None

    def _read(self, request: Request) -> dict[str, int]:
        query = PageQuery(data=request.query_params.dict())
        query.is_valid(raise_exception=True)
        return dict(query.validated_data)
