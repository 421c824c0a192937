"""Who changed what, with undo and redo for each change."""

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.core.paginator import Paginator
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST, require_safe

from reader.accounts.requests import SignedInRequest
from reader.errors import Refused
from reader.library.access import editable_book
from reader.review.forms import QueueForm
from reader.review.queries import editable_changes
from reader.review.services import redo_change, undo_change

PAGE_SIZE = 50
RELATED_FIELDS = ("user", "original", "alignment__book", "alignment__source", "alignment__target")


@login_required
@require_safe
@never_cache
def show_history(request: SignedInRequest) -> HttpResponse:
    try:
        book_id = QueueForm(request.GET).queue().book
    except Refused as refusal:
        raise Http404 from refusal
    book = editable_book(request.user, book_id) if book_id else None
    changes = editable_changes(request.user).select_related(*RELATED_FIELDS)
    if book:
        changes = changes.filter(alignment__book=book)
    page = Paginator(changes, PAGE_SIZE).get_page(request.GET.get("page"))
    context = {"book": book, "page": page, "filters": f"book={book_id or ''}"}
    return render(request, "review/history.html", context)


@login_required
@require_POST
def reverse_change(request: SignedInRequest, change_id: int, undoing: bool) -> HttpResponse:
    change = get_object_or_404(editable_changes(request.user), pk=change_id)
    try:
        reversal = (undo_change if undoing else redo_change)(request.user, change)
    except Refused as refusal:
        messages.error(request, str(refusal))
    else:
        messages.success(request, reversal.confirmation)
    return redirect(reverse("review:history", query={"book": change.alignment.book_id}))
