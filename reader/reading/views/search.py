"""The concordance page."""

from bisect import bisect_right
from collections.abc import Sequence

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from reader.errors import Refused
from reader.library.areas import SIDES
from reader.library.models import Alignment, Sentence
from reader.reading.markup import ONLY_IN, flag_of
from reader.reading.search import MAX_QUERY_LENGTH, Hit, find_sentences, pair_hits
from reader.reading.views.requests import ready_alignment

HITS_PER_PAGE = 30


@require_safe
def show_concordance(request: HttpRequest, alignment_id: int) -> HttpResponse:
    alignment = ready_alignment(request, alignment_id)
    query = request.GET.get("q", "").strip()
    context = {
        "is_whole": "whole" in request.GET,
        "book": alignment.book,
        "alignment": alignment,
        "query": query,
        "max_query_length": MAX_QUERY_LENGTH,
    }
    try:
        results = _search(request, alignment, query) if query else {}
    except Refused as refusal:
        return render(request, "reading/search.html", {**context, "error": str(refusal)}, status=400)
    return render(request, "reading/search.html", {**context, **results})


def _search(request: HttpRequest, alignment: Alignment, query: str) -> dict[str, object]:
    whole = "whole" in request.GET
    found = {
        side: Paginator(find_sentences(alignment.edition(side), query, whole_words=whole), HITS_PER_PAGE)
        for side in SIDES
    }
    side = max(SIDES, key=lambda each: (each == request.GET.get("in"), found[each].count))
    page = found[side].get_page(request.GET.get("page"))
    chapters = list(alignment.edition(side).chapters.values_list("start", "title"))
    rows = [
        {
            "url": alignment.reading_url(hit.sentence.position, side),
            "chapter": chapters[bisect_right(chapters, hit.sentence.position, key=lambda each: each[0]) - 1][1],
            "percent": round(100 * hit.sentence.position / alignment.edition(side).length),
            "is_doubtful": hit.link.is_pair and flag_of(hit.link),
            "sides": [(alignment.source, _cut(hit.source, hit)), (alignment.target, _cut(hit.target, hit))],
        }
        for hit in pair_hits(alignment, side, page.object_list, query, whole_words=whole)
    ]
    tabs = [(each, alignment.edition(each), found[each].count) for each in SIDES]
    language = alignment.edition(side).language
    return {"side": side, "language": language, "page": page, "rows": rows, "tabs": tabs, "absence": ONLY_IN[side]}


def _cut(sentences: Sequence[Sentence], hit: Hit) -> list[tuple[str, bool]]:
    """Splits the sentences into runs of text, each with whether to highlight it as a match."""
    runs = []
    for sentence in sentences:
        done = 0
        for start, stop in hit.spans if sentence == hit.sentence else ():
            runs += [(sentence.text[done:start], False), (sentence.text[start:stop], True)]
            done = stop
        runs.append((sentence.text[done:] + (sentence.space_after or " "), False))
    return runs
