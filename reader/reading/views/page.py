"""The reading page, and the chunks that it loads."""

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.cache import cache_control
from django.views.decorators.http import require_safe

from reader.library.access import can_edit, readable_alignments
from reader.library.areas import SIDES
from reader.library.folding import fold
from reader.library.models import Alignment, Side
from reader.library.queries import link_at
from reader.reading.chunks import ChunkReader
from reader.reading.gaps import Gaps
from reader.reading.locations import locations_of
from reader.reading.models import Position
from reader.reading.outline import read_outline
from reader.reading.positions import position_in
from reader.reading.views.comparison import show_comparison
from reader.reading.views.requests import explains_refusals, number_in, ready_alignment


@require_safe
@cache_control(private=True, no_cache=True)
@explains_refusals
def show_page(request: HttpRequest, book_id: int) -> HttpResponse:
    alignments = list(readable_alignments(request.user).filter(book__pk=book_id))
    if not alignments:
        raise Http404
    book = alignments[0].book
    position = position_in(request.user, book)
    alignment = _choose_alignment(request, alignments, position)
    if not alignment.is_ready:
        return redirect(book)

    outline = read_outline(alignment)
    focus, pointed = _choose_focus(request, alignment, position, outline.gaps)
    if "compare" in request.GET:
        return show_comparison(request, alignment, alignments, focus)
    number = outline.page_number(focus)
    page, entry = outline.pages[number], outline.entry_at(focus)
    titles = entry.titles if entry and outline.gaps.fold_at(focus) else page.titles
    reader, is_whole = ChunkReader(alignment, outline.gaps, request.user), "whole" in request.GET
    context = {
        "book": book,
        "alignment": alignment,
        "can_edit": can_edit(request.user, book),
        "translations": [each for each in alignments if each.is_ready],
        "parts": reader.all_of(page.locations) if is_whole else reader.around(page.locations, focus),
        "is_whole": is_whole,
        "titles": {side: title for side, title in titles.items() if fold(title) != fold(book.title)},
        "previous": outline.pages[number - 1] if number else None,
        "next": outline.pages[number + 1] if number + 1 < len(outline.pages) else None,
        "focus": focus,
        "opens_at_top": focus <= page.locations.start + 1,
        "pointed": pointed,
        "position": position,
        "percent": round(100 * outline.gaps.progress(focus)),
    }
    return render(request, "reading/page.html", context)


@require_safe
@explains_refusals
def show_chunk(request: HttpRequest, alignment_id: int) -> HttpResponse:
    alignment = ready_alignment(request, alignment_id)
    gaps = read_outline(alignment).gaps
    bounds = range(number_in(request.GET, "start"), min(number_in(request.GET, "stop"), gaps.length))
    chunk_reader = ChunkReader(alignment, gaps, request.user, is_unfolded="unfolded" in request.GET)
    parts = chunk_reader.last_of(bounds) if "earlier" in request.GET else chunk_reader.first_of(bounds)
    return render(request, "reading/_parts.html", {"alignment": alignment, "parts": parts})


def _choose_alignment(request: HttpRequest, alignments: list[Alignment], position: Position | None) -> Alignment:
    if "translation" in request.GET:
        asked = number_in(request.GET, "translation")
        alignments = [each for each in alignments if each.pk == asked]
    if not alignments:
        raise Http404
    last_read = position and position.alignment_id
    return max(alignments, key=lambda each: (each.is_ready, each.pk == last_read))


def _choose_focus(
    request: HttpRequest, alignment: Alignment, position: Position | None, gaps: Gaps
) -> tuple[int, Side | None]:
    """The location to open at, and the side of the sentence that the URL names, if it names one."""
    for side in SIDES:
        if side in request.GET:
            return _location_at(alignment, side, number_in(request.GET, side), gaps), side
    if "at" in request.GET:
        return min(number_in(request.GET, "at"), gaps.length - 1), None
    if position is None:
        return gaps.beginning, None
    side, place = position.side, position.sentence.position
    if side == "target" and position.alignment_id != alignment.pk:
        # The position was saved in another translation, so convert it through the original.
        link = link_at(position.alignment, side, place)
        side, place = "source", link.source_start if link else 0
    return _location_at(alignment, side, place, gaps), None


def _location_at(alignment: Alignment, side: Side, position: int, gaps: Gaps) -> int:
    link = link_at(alignment, side, min(position, alignment.edition(side).length - 1))
    location = locations_of(link).start if link else 0
    # A fold opens only for a location past its first character, and the requested sentence must be visible.
    return location + (gaps.fold_at(location) is not None)
