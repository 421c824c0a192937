"""The library."""

from django.contrib.auth.views import redirect_to_login
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from reader.library import access, shelf

BOOKS_PER_PAGE = 60


@require_safe
def show_library(request: HttpRequest) -> HttpResponse:
    books = access.listed_books(request.user)
    languages = shelf.languages_of(books)
    if not languages and not request.user.is_authenticated:
        return redirect_to_login(request.get_full_path())
    words, language = request.GET.get("q", ""), request.GET.get("language", "")
    page = Paginator(shelf.search_books(books, words, language), BOOKS_PER_PAGE).get_page(request.GET.get("page"))
    context = {"page": page, "shelf": shelf.shelve(page), "languages": languages, "words": words, "language": language}
    return render(request, "library/index.html", context)
