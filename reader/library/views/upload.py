"""Adding a book, a further translation, or the sample."""

from collections.abc import Callable

from django.contrib.auth.decorators import login_required
from django.http import HttpResponse, JsonResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST

import ebooks
from reader.accounts.requests import SignedInRequest
from reader.errors import Refused
from reader.library import access
from reader.library.models import Alignment, Book
from reader.library.sample import create_sample
from reader.library.services import books
from reader.library.uploads import UploadSide
from reader.library.views.refusals import showing_refusal


@login_required
def upload_book(request: SignedInRequest) -> HttpResponse:
    sides = [UploadSide("original"), UploadSide("translation")]
    return _upload(request, sides, lambda uploads: books.create_book(request.user, uploads[0], uploads[1]))


@login_required
def upload_translation(request: SignedInRequest, book_id: int) -> HttpResponse:
    book = access.editable_book(request.user, book_id)
    return _upload(request, [UploadSide("translation")], lambda uploads: books.add_translation(book, uploads[0]), book)


@login_required
@require_POST
def add_sample(request: SignedInRequest) -> HttpResponse:
    destination = "library:index"
    with showing_refusal(request):
        destination = _waiting_url(create_sample(request.user))
    return redirect(destination)


def _upload(
    request: SignedInRequest,
    sides: list[UploadSide],
    store: Callable[[list[books.Upload]], Alignment],
    book: Book | None = None,
) -> HttpResponse:
    context: dict[str, object] = {"sides": sides, "book": book, "max_bytes": ebooks.MAX_UPLOAD_BYTES}
    if request.method != "POST":
        return render(request, "library/upload.html", context)

    # The page's script keeps the form and its chosen files, so it needs only the feedback fragment.
    from_script = request.headers.get("X-Requested-With") == "XMLHttpRequest"
    for side in sides:
        side.read(request)
    context["refused"] = refused = any(side.problem for side in sides)
    if not refused and not any(side.questions for side in sides):
        try:
            location = _waiting_url(store([side.upload for side in sides if side.upload]))
            return JsonResponse({"location": location}, status=201) if from_script else redirect(location)
        except Refused as refusal:
            context["refusal"], refused = str(refusal), True
    template = "library/_upload_feedback.html" if from_script else "library/upload.html"
    return render(request, template, context, status=422 if refused else 200)


def _waiting_url(alignment: Alignment) -> str:
    return f"{alignment.get_absolute_url()}&then=read"
