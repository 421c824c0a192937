"""The library."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from reader.library import access


def show_library(request: HttpRequest) -> HttpResponse:
    return render(request, "base.html", {"books": access.listed_books(request.user)})
