"""Making, withdrawing and opening a book's unlisted link."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST, require_safe

from reader.library import access, sharing
from reader.library.models import Book


@require_POST
def share_book(request: HttpRequest, book_id: int) -> HttpResponse:
    book = access.editable_book(request.user, book_id)
    if "withdraw" in request.POST:
        sharing.withdraw(book)
        messages.success(request, _("The link is withdrawn. It no longer opens the book for anyone."))
    else:
        sharing.share(book)
    return redirect(book)


@require_safe
@never_cache
def open_link(request: HttpRequest, code: str) -> HttpResponse:
    book = Book.objects.filter(share_code=code).first() if sharing.CODE.fullmatch(code) else None
    if book is None:
        return render(request, "library/withdrawn.html", status=404)
    response = redirect("reading:read", book.pk)
    if request.user.is_authenticated:
        sharing.admit(request.user, [code])
    else:
        sharing.remember_code(request, response, code)
    return response
