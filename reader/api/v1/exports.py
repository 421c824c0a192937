"""The whole alignment as a file."""

from typing import Any

from django.http import HttpResponseBase
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.exceptions import NotFound
from rest_framework.request import Request
from rest_framework.throttling import UserRateThrottle

from ebooks.exports import FORMATS, Layout, Options
from reader.api.throttles import FilesThrottle
from reader.api.v1.endpoint import PublicEndpoint
from reader.library import access
from reader.transfer import exporter

FILES = {(200, format_.media_type): OpenApiTypes.BINARY for format_ in FORMATS.values()}


class ExportQuery(serializers.Serializer[Any]):
    layout = serializers.ChoiceField([layout.value for layout in Layout], required=False, help_text="Of an EPUB.")
    min_confidence = serializers.FloatField(min_value=0, max_value=1, default=0)
    reviewed_only = serializers.BooleanField(default=False, help_text="Only confirmed and corrected links.")
    nulls = serializers.BooleanField(
        required=False, help_text="Keep links with an empty side. Unless given, only `tmx` and `text` leave them out."
    )
    phrases = serializers.BooleanField(default=False, help_text="By phrase. `not_ready` while they are being found.")


@extend_schema(tags=["exports"])
class Export(PublicEndpoint):
    throttle_classes = [UserRateThrottle, FilesThrottle]

    def perform_content_negotiation(self, request: Request, force: bool = False) -> Any:
        # The address names the file's type, so `Accept` has nothing left to choose.
        return super().perform_content_negotiation(request, force=True)

    @extend_schema(
        operation_id="export",
        parameters=[OpenApiParameter("file_format", str, "path", enum=list(FORMATS)), ExportQuery],
        responses={**FILES, (200, "application/json"): OpenApiTypes.OBJECT},
    )
    def get(self, request: Request, alignment_id: int, file_format: str) -> HttpResponseBase:
        """Download the alignment, with its corrections

        `epub`, `html`, `ladder` and `sentences` hold the whole book and refuse the filters.
        `links`, `ladder`, `xces` and `sentences` refuse `phrases`.
        """
        alignment = access.readable_alignment(self.visitor, alignment_id)
        if file_format not in FORMATS:
            raise NotFound(f"There is no such format. Choose one of: {', '.join(FORMATS)}.")
        given = self.query(ExportQuery)
        layout = Layout(given.pop("layout")) if "layout" in given else None
        return exporter.download(alignment, file_format, Options(layout, **given))
