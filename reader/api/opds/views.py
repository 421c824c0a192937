"""The catalogue's addresses. They have the API's rate limits, and take a token as an HTTP Basic password."""

from functools import partial
from typing import Any

from django.core.paginator import Paginator
from django.http import HttpResponse, HttpResponseBase
from django.urls import reverse
from rest_framework.authentication import BasicAuthentication, SessionAuthentication
from rest_framework.request import Request
from rest_framework.throttling import UserRateThrottle

from ebooks.exports import Layout, Options
from reader.accounts.models import User
from reader.addresses import absolute_url
from reader.api.opds.feed import FEED_TYPE, SEARCH_TYPE, write_feed, write_search_description
from reader.api.throttles import FilesThrottle
from reader.api.v1.authentication import BearerAuthentication
from reader.api.v1.endpoint import Endpoint
from reader.api.v1.exports import ExportQuery
from reader.library import access, shelf
from reader.library.views.files import picture_response
from reader.transfer import exporter

PAGE_SIZE = 50


class TokenAsPassword(BasicAuthentication):
    """E-readers know no other scheme. The name is ignored, and the account's own password is never accepted."""

    www_authenticate_realm = "Enface"

    def authenticate_credentials(self, userid: str, password: str, request: Request | None = None) -> tuple[User, Any]:
        return BearerAuthentication().authenticate_credentials(password)


class Catalogue(Endpoint):
    authentication_classes = [TokenAsPassword, SessionAuthentication]
    schema = None

    def perform_content_negotiation(self, request: Request, force: bool = False) -> Any:
        # Each address has one type, so `Accept` has nothing to choose.
        return super().perform_content_negotiation(request, force=True)


class Feed(Catalogue):
    def get(self, request: Request) -> HttpResponse:
        words = request.GET.get("q", "")
        books = shelf.search_books(access.listed_books(self.user), words)
        ready = access.readable_alignments(self.user).filter(book__in=books, aligned_at__isnull=False)
        ordered = ready.select_related("book__cover").order_by("-book_id", "id")
        page = Paginator(ordered, PAGE_SIZE).get_page(request.GET.get("page"))
        numbers = {"self": page.number, "previous": page.number - 1, "next": page.number + 1}
        pages = {
            relation: reverse("api:opds", query={"q": words, "page": number})
            for relation, number in numbers.items()
            if number in page.paginator.page_range
        }
        feed = write_feed(list(page), {"start": reverse("api:opds"), **pages}, partial(absolute_url, request))
        return HttpResponse(feed, content_type=FEED_TYPE)


class SearchDescription(Catalogue):
    def get(self, request: Request) -> HttpResponse:
        feed_url = absolute_url(request, reverse("api:opds"))
        return HttpResponse(write_search_description(feed_url), content_type=SEARCH_TYPE)


class Epub(Catalogue):
    throttle_classes = [UserRateThrottle, FilesThrottle]

    def get(self, request: Request, alignment_id: int) -> HttpResponseBase:
        alignment, layout = access.readable_alignment(self.user, alignment_id), self.query(ExportQuery).get("layout")
        return exporter.download(alignment, "epub", Options(layout and Layout(layout)))


class Cover(Catalogue):
    def get(self, request: Request, picture_id: int) -> HttpResponseBase:
        return picture_response(access.readable_picture(self.user, picture_id))
