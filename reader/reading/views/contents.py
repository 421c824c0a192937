"""The table of contents and the reader's bookmarks."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from reader.reading.bookmarks import bookmarks_in
from reader.reading.outline import read_outline
from reader.reading.views.requests import explains_refusals, number_in, ready_alignment


@require_safe
@explains_refusals
def show_contents(request: HttpRequest, alignment_id: int) -> HttpResponse:
    alignment = ready_alignment(request, alignment_id)
    outline = read_outline(alignment)
    top_level = min((entry.level for entry in outline.entries), default=1)
    current = outline.entry_at(number_in(request.GET, "at")) if "at" in request.GET else None
    entries = [
        {
            "entry": entry,
            # A location one character inside a fold makes the page open that fold.
            "at": entry.location + entry.is_folded,
            "is_nested": entry.level > top_level,
            "is_current": entry is current,
            "percent": round(100 * outline.gaps.progress(entry.location)),
        }
        for entry in outline.entries
    ]
    bookmarks = sorted(
        bookmarks_in(request.user, alignment).select_related("sentence__edition"),
        key=lambda bookmark: bookmark.sentence.position / bookmark.sentence.edition.length,
    )
    context = {"book": alignment.book, "alignment": alignment, "entries": entries, "bookmarks": bookmarks}
    tenths = [(percent, outline.gaps.location_at(percent / 100)) for percent in range(0, 100, 10)]
    return render(request, "reading/contents.html", {**context, "tenths": tenths})
