"""A book's page."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from reader.library import access


def show_book(request: HttpRequest, book_id: int) -> HttpResponse:
    return render(request, "base.html", {"book": access.readable_book(request.user, book_id)})
