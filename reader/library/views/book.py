"""A book's page, and changing or deleting the book."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST, require_safe

import alignment as engine
from reader.addresses import absolute_url
from reader.library import access, shelf
from reader.library.chart import chart_of
from reader.library.forms import DetailsForm
from reader.library.models import Book, Volume
from reader.library.services import books
from reader.library.services.jobs import DEFAULT_METHOD
from reader.library.views.refusals import showing_refusal


@require_safe
@never_cache
def show_book(request: HttpRequest, book_id: int) -> HttpResponse:
    return _render_book(request, access.readable_book(request.user, book_id))


@require_POST
def edit_book(request: HttpRequest, book_id: int) -> HttpResponse:
    book = access.editable_book(request.user, book_id)
    form = DetailsForm(book, request.POST)
    if not form.is_valid():
        return _render_book(request, book, form)
    with showing_refusal(request):
        form.save()
        messages.success(request, _("The details are saved."))
    return redirect(_chosen(request, shelf.shelve_one(book)).alignment)


def delete_book(request: HttpRequest, book_id: int) -> HttpResponse:
    book = access.editable_book(request.user, book_id)
    if request.method != "POST":
        return render(request, "library/delete.html", {"book": book})
    with showing_refusal(request):
        books.delete_book(book)
        messages.success(request, _("“%(title)s” is deleted.") % {"title": book.title})
    return redirect("library:index")


def delete_translation(request: HttpRequest, alignment_id: int) -> HttpResponse:
    alignment = access.editable_alignment(request.user, alignment_id)
    if request.method != "POST":
        return render(request, "library/delete.html", {"book": alignment.book, "translation": alignment.target})
    with showing_refusal(request):
        books.delete_translation(alignment)
        messages.success(request, _("The translation is deleted."))
    return redirect(alignment.book)


def _render_book(request: HttpRequest, book: Book, form: DetailsForm | None = None) -> HttpResponse:
    shelved = shelf.shelve_one(book)
    chosen = _chosen(request, shelved)
    alignment, can_edit = chosen.alignment, access.can_edit(request.user, book)
    wants_to_read = request.GET.get("then") == "read"
    # A caution should be seen before the reading starts.
    if wants_to_read and alignment.is_ready and not alignment.cautions:
        return redirect(alignment.reading_url())
    context = {
        "book": book,
        "translations": shelved.translations,
        "alignment": alignment,
        "job": chosen.job,
        "can_edit": can_edit,
        "draw_chart": lambda: chart_of(alignment),
        "wants_to_read": wants_to_read,
    }
    if can_edit:
        context["form"] = form or DetailsForm(book)
        if book.share_code:
            context["share_link"] = absolute_url(request, reverse("library:shared", args=[book.share_code]))
        context["volumes"] = Volume.objects.filter(edition__book=book).select_related("edition")
        context["methods"] = {name: _(description) for name, description in engine.METHODS.items()}
        context["method"] = alignment.method or DEFAULT_METHOD
    return render(request, "library/book.html", context, status=422 if form else 200)


def _chosen(request: HttpRequest, shelved: shelf.ShelvedBook) -> shelf.Translation:
    """The translation asked for, else the first that can be read, else the first."""
    asked = request.GET.get("translation")
    return max(shelved.translations, key=lambda each: (str(each.alignment.pk) == asked, each.alignment.is_ready))
