"""A reader's saved words."""

from django.contrib.auth.decorators import login_required
from django.core.paginator import Paginator
from django.db.models import Count, QuerySet
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views.decorators.http import require_POST, require_safe

from reader.accounts.requests import SignedInRequest
from reader.errors import Refused
from reader.reading.views.requests import number_in
from reader.words.access import own_saved_word, own_saved_words
from reader.words.anki import anki_notes
from reader.words.models import SavedWord
from reader.words.saved_words import set_meaning, with_examples

WORDS_PER_PAGE = 50


@require_safe
@login_required
def list_saved(request: SignedInRequest) -> HttpResponse:
    saved = _chosen(request)
    page = Paginator(saved.values_list("pk", flat=True), WORDS_PER_PAGE).get_page(request.GET.get("page"))
    books = own_saved_words(request.user).values_list("alignment__book", "alignment__book__title")
    context = {
        "page": page,
        "words": with_examples(saved.filter(pk__in=list(page))),
        "books": books.annotate(Count("id")).order_by("alignment__book__title"),
    }
    return render(request, "words/saved.html", context)


@require_safe
@login_required
def download_for_anki(request: SignedInRequest) -> HttpResponse:
    return HttpResponse(
        anki_notes(with_examples(_chosen(request).reverse())),
        content_type="text/plain; charset=utf-8",
        headers={"Content-Disposition": 'attachment; filename="enface-words.txt"'},
    )


@require_POST
@login_required
def remove_saved(request: SignedInRequest, saved_word_id: int) -> HttpResponse:
    own_saved_word(request.user, saved_word_id).delete()
    return redirect(reverse("words:saved", query=request.GET))


@require_POST
@login_required
def change_meaning(request: SignedInRequest, saved_word_id: int) -> HttpResponse:
    try:
        set_meaning(own_saved_word(request.user, saved_word_id), request.POST.get("meaning", ""))
    except Refused as refusal:
        return HttpResponse(str(refusal), "text/plain; charset=utf-8", 400)
    return redirect(reverse("words:saved", query=request.GET, fragment=f"word-{saved_word_id}"))


def _chosen(request: SignedInRequest) -> QuerySet[SavedWord]:
    saved = own_saved_words(request.user)
    try:
        return saved.filter(alignment__book=number_in(request.GET, "book")) if request.GET.get("book") else saved
    except Refused:
        # The page then says that there are no words from that book.
        return saved.none()
