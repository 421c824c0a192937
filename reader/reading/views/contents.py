"""The table of contents and the reader's bookmarks."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from ebooks.exports.tables import write_table
from reader.addresses import absolute_url
from reader.library.models import Alignment
from reader.reading.bookmarks import bookmarks_in
from reader.reading.models import Bookmark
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
    bookmarks = _in_book_order(request, alignment)
    context = {"book": alignment.book, "alignment": alignment, "entries": entries, "bookmarks": bookmarks}
    tenths = [(percent, outline.gaps.location_at(percent / 100)) for percent in range(0, 100, 10)]
    return render(request, "reading/contents.html", {**context, "tenths": tenths})


@require_safe
def download_bookmarks(request: HttpRequest, alignment_id: int) -> HttpResponse:
    rows = [
        (each.sentence.text, each.note, f"{each.created_at:%Y-%m-%d}", absolute_url(request, each.get_absolute_url()))
        for each in _in_book_order(request, ready_alignment(request, alignment_id))
    ]
    return HttpResponse(
        write_table([("sentence", "note", "date", "address"), *rows], "\t"),
        content_type="text/tab-separated-values; charset=utf-8",
        headers={"Content-Disposition": 'attachment; filename="bookmarks.tsv"'},
    )


def _in_book_order(request: HttpRequest, alignment: Alignment) -> list[Bookmark]:
    bookmarks = bookmarks_in(request.user, alignment).select_related("sentence__edition")
    return sorted(bookmarks, key=lambda each: each.sentence.position / each.sentence.edition.length)
