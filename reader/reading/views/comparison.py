"""Several translations at once: side by side, or for one pair."""

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from reader.errors import Refused
from reader.library.areas import Area
from reader.library.models import Alignment, Side
from reader.library.queries import link_at
from reader.library.sql import links_overlapping, sentence_rows
from reader.reading.comparison import compare
from reader.reading.outline import read_outline
from reader.reading.views.requests import explains_refusals, number_in, ready_alignment

MAX_TRANSLATIONS = 3
PAGE_LENGTH = 12_000  # characters of the original


def show_comparison(request: HttpRequest, first: Alignment, readable: list[Alignment], focus: int) -> HttpResponse:
    """The reading address with `compare`. `focus` is a location in `first`."""
    ready = {str(each.pk): each for each in readable if each.is_ready}
    asked = list(dict.fromkeys([str(first.pk), *request.GET.getlist("compare")]))
    if not ready.keys() >= set(asked):
        raise Http404
    if len(asked) > MAX_TRANSLATIONS:
        raise Refused(
            "too_many", _("Up to %(limit)s translations can be compared at once.") % {"limit": MAX_TRANSLATIONS}
        )
    shown, length = [ready[each] for each in asked], first.source.length
    start = min(links_overlapping(first, [range(focus, focus + 1)])[0].source_start, length - 1)
    start = link.source_start if (link := link_at(first, "source", start)) else 0
    last = link_at(first, "source", min(start + PAGE_LENGTH, length - 1))
    stop = last.source_end if last else length

    def address(position: int, *more: Alignment) -> str:
        query = {"translation": first.pk, "compare": [each.pk for each in (*shown[1:], *more)], "source": position}
        return reverse("reading:read", args=[first.book_id], query=query)

    entry = read_outline(first).entry_at(focus)
    others = [each for each in ready.values() if each not in shown] if len(shown) < MAX_TRANSLATIONS else []
    context = {
        "book": first.book,
        "alignment": first,
        "titles": entry and entry.titles,
        "columns": [(each.target, each.reading_url(start)) for each in shown],
        "rows": compare(shown, range(start, stop)),
        "additions": [(each.target, address(start, each)) for each in others],
        "previous": address(max(start - PAGE_LENGTH, 0)) if start else "",
        "next": address(stop) if stop < length else "",
        "percent": 100 * start // length,
    }
    return render(request, "reading/comparison.html", context)


@require_safe
@explains_refusals
def show_other_renderings(request: HttpRequest, alignment_id: int) -> HttpResponse:
    """How each other translation renders the original of the pair at `source` or `target`."""
    alignment = ready_alignment(request, alignment_id)
    side: Side = "target" if "target" in request.GET else "source"
    link = link_at(alignment, side, min(number_in(request.GET, side), alignment.edition(side).length - 1))
    original = link.source if link else range(0)
    renderings = []
    for other in alignment.book.alignments.exclude(pk=alignment.pk).select_related("target") if original else ():
        ends = [each for at in (original[0], original[-1]) if (each := link_at(other, "source", at))]
        if ends:
            sentences = sentence_rows(other.target, [Area.around(each.area for each in ends).side("target")])
            url = f"{alignment.reading_url(original.start)}&compare={other.pk}"
            renderings.append((other.target, sentences, url))
    context = {"alignment": alignment, "original": sentence_rows(alignment.source, [original])}
    return render(request, "reading/_others.html", context | {"renderings": renderings})
