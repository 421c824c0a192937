"""The list of passages to review."""

from collections import defaultdict

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.http import urlencode
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST, require_safe

from reader.accounts.requests import SignedInRequest
from reader.errors import Refused
from reader.library.access import editable_alignment, editable_book, editable_books, editable_passages
from reader.library.models import Passage
from reader.library.views.refusals import showing_refusal
from reader.outages import optional_write
from reader.review.forms import QueueForm
from reader.review.queries import next_to_undo
from reader.review.queue import MINOR, Queue, with_excerpts
from reader.review.services import Editor, accept_passages, warm_up_engine

PAGE_SIZE = 30
MAX_ID_DIGITS = 16
QUEUE_SESSION_KEY = "review_queue"


@login_required
@require_safe
@never_cache
def show_queue(request: SignedInRequest) -> HttpResponse:
    warm_up_engine()
    queue = _chosen_queue(request)
    progress = queue.progress(request.user)
    paginator = Paginator(queue.passages(request.user).values_list("pk", flat=True), PAGE_SIZE)
    paginator.count = progress.count(queue.status)
    page = paginator.get_page(request.GET.get("page"))
    context = {
        "queue": queue,
        "filters": urlencode(queue.parameters),
        "page": page,
        "passages": with_excerpts(list(page)),
        "progress": progress,
        "error_left": queue.error_left(request.user),
        "books": editable_books(request.user).order_by("title", "id").values_list("pk", "title"),
        "reasons": Passage.Reason.choices,
        "statuses": Passage.Status.choices,
        "last_change": next_to_undo(request.user),
    }
    return render(request, "review/queue.html", context)


@login_required
@require_POST
def accept_many(request: SignedInRequest) -> HttpResponse:
    """Accepts the ticked passages, or with `minor` all the minor ones. Each translation gets one change."""
    passages = editable_passages(request.user)
    if "minor" in request.POST:
        passages = _chosen_queue(request).passages(request.user).filter(MINOR)
    else:
        ticked = [each for each in request.POST.getlist("passage") if each.isdecimal() and len(each) < MAX_ID_DIGITS]
        passages = passages.filter(pk__in=ticked)
    by_alignment = defaultdict(list)
    for pk, alignment_id in passages.exclude(status=Passage.Status.RESOLVED).values_list("pk", "alignment"):
        by_alignment[alignment_id].append(pk)
    if not by_alignment:
        messages.error(request, _("No unresolved passage was chosen."))
    for alignment_id, ids in by_alignment.items():
        with showing_refusal(request):
            accept_passages(Editor(request.user, editable_alignment(request.user, alignment_id)), ids)
            messages.success(
                request, _("Passages accepted: %(count)s. You can undo this in the history.") % {"count": len(ids)}
            )
    return redirect("review:queue")


def _chosen_queue(request: SignedInRequest) -> Queue:
    """The filters in the address, or else those that were used last."""
    if not request.GET:
        queue = QueueForm(request.session.get(QUEUE_SESSION_KEY, {})).queue()
        return queue if not queue.book or editable_books(request.user).filter(pk=queue.book).exists() else Queue()
    try:
        queue = QueueForm(request.GET).queue()
    except Refused as refusal:
        messages.error(request, str(refusal))
        return Queue()
    if queue.book:
        editable_book(request.user, queue.book)
    if request.session.get(QUEUE_SESSION_KEY) != queue.parameters:
        request.session[QUEUE_SESSION_KEY] = queue.parameters
        with optional_write():
            request.session.save()
        # Otherwise the middleware would save it again, and could fail the page.
        request.session.modified = False
    return queue
