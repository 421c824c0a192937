"""A book's words: links for the reading page, the word card, a word's passages, and the glossary."""

from typing import Any

from django.core.paginator import Paginator
from django.db import transaction
from django.http import HttpRequest, HttpResponse, JsonResponse, QueryDict
from django.shortcuts import render
from django.utils.http import content_disposition_header
from django.utils.text import slugify
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.gzip import gzip_page
from django.views.decorators.http import require_http_methods, require_safe

from alignment.text.morphology import lemmas
from ebooks.exports.tables import write_table
from reader.accounts.models import User
from reader.errors import Refused
from reader.library.areas import Area, other_side
from reader.library.models import Alignment, Job, Side
from reader.library.queries import latest_job
from reader.library.sql import links_starting_in
from reader.library.word_links import sure_bounds
from reader.reading.views.requests import explains_refusals, number_in, ready_alignment
from reader.words import saved_words
from reader.words.examples import examples_of
from reader.words.glossary import entry_for, glossary_rows
from reader.words.lookup import definitions_of, look_up, wiktionary_url
from reader.words.models import MAX_WORD_LENGTH

# The page asks for word links in batches of this many locations: about three screens.
BATCH_LENGTH = 16_000
PASSAGES_PER_PAGE = 25


@require_safe
@gzip_page
@never_cache
@explains_refusals
def send_links(request: HttpRequest, alignment_id: int) -> HttpResponse:
    alignment, start = ready_alignment(request, alignment_id), number_in(request.GET, "start")
    locations = range(start, start + BATCH_LENGTH)
    links = links_starting_in(alignment, locations)
    is_pending = any(link.words is None or link.phrases is None for link in links)
    if is_pending and not _is_working(alignment):
        # The job may have ended after the links were read.
        links, is_pending = links_starting_in(alignment, locations), False
    words = [bounds for link in links for bounds in sure_bounds(link)]
    answer: dict[str, object] = {"words": words, "pending": is_pending}
    area = Area.around(link.area for link in links) if links else None
    if area and request.user.is_authenticated and (saved := saved_words.saved_again(request.user, alignment, area)):
        answer["saved"] = saved
    return JsonResponse(answer, json_dumps_params={"separators": (",", ":")})


@require_http_methods(["GET", "POST"])
@never_cache
@explains_refusals
def show_card(request: HttpRequest, alignment_id: int) -> HttpResponse:
    """Posting saves the word or its `phrase`, perhaps with a `meaning`, or with `remove` forgets it."""
    alignment, user = ready_alignment(request, alignment_id), request.user
    side, position = _side_in(request.GET), number_in(request.GET, "position")
    if request.method == "POST":
        if not user.is_authenticated:
            raise Refused("signed_out", _("Sign in to save words."))
        _save(user, alignment, side, position, request.POST)
        return HttpResponse(status=204)
    found = look_up(alignment, side, position)
    context = _context(alignment, side, found.lemma) | {
        "found": found,
        "entry": found.entry,
        "definitions": found.definitions,
        "word": found.word.text,
    }
    if user.is_authenticated:
        phrase = saved_words.phrase_around(alignment, side, found.word, found.example.phrase)
        context["saved"] = saved_words.saved_at(user, alignment, found.word)
        if phrase != found.word:
            context |= {"has_phrase": True, "saved_phrase": saved_words.saved_at(user, alignment, phrase)}
    return render(request, "words/_card.html", context)


@transaction.atomic
def _save(user: User, alignment: Alignment, side: Side, position: int, fields: QueryDict) -> None:
    if "remove" in fields:
        saved_words.forget_word(user, alignment, side, position, phrase="phrase" in fields)
        return
    saved = saved_words.save_word(user, alignment, side, position, phrase="phrase" in fields)
    if "meaning" in fields:
        saved_words.set_meaning(saved, fields.get("meaning", ""))


@require_safe
@explains_refusals
def show_word(request: HttpRequest, alignment_id: int) -> HttpResponse:
    """`as` chooses one rendering, or if empty, the passages with no sure one."""
    alignment, side = ready_alignment(request, alignment_id), _side_in(request.GET)
    word = request.GET.get("word", "").replace("\0", "").strip()[:MAX_WORD_LENGTH]
    entry, wanted = entry_for(alignment, side, word), request.GET.get("as")
    chosen = next((each for each in entry.renderings if wanted in each.spellings), None)
    spellings = chosen.spellings if chosen else ("",) if wanted == "" else None
    found = [each.positions for each in entry.occurrences if spellings is None or each.counterpart in spellings]
    page = Paginator(found, PASSAGES_PER_PAGE).get_page(request.GET.get("page"))
    context = _context(alignment, side, lemmas([word], alignment.edition(side).language)[0]) | {
        "word": word,
        "entry": entry,
        "definitions": definitions_of(alignment, side, word),
        "chosen": chosen,
        "is_free_chosen": wanted == "",
        "page": page,
        "examples": list(examples_of(alignment, side, list(page))),
    }
    if side == "source":
        others = alignment.book.alignments.exclude(pk=alignment.pk).select_related("source", "target")
        context["others"] = [(each, entry_for(each, side, word)) for each in others if each.is_ready]
    return render(request, "words/word.html", context)


@require_safe
@explains_refusals
def download_glossary(request: HttpRequest, alignment_id: int) -> HttpResponse:
    alignment, side = ready_alignment(request, alignment_id), _side_in(request.GET)
    languages = "-".join(alignment.edition(each).language for each in (side, other_side(side)))
    name = f"{slugify(alignment.book.title, allow_unicode=True)[:60] or 'book'}.glossary.{languages}.tsv"
    return HttpResponse(
        write_table(glossary_rows(alignment, side), "\t"),
        content_type="text/tab-separated-values; charset=utf-8",
        headers={"Content-Disposition": content_disposition_header(True, name)},
    )


def _side_in(fields: QueryDict) -> Side:
    side = fields.get("side", "source")
    if side not in {"source", "target"}:
        raise Refused("unknown_side", _("“side” must be source or target."))
    return "source" if side == "source" else "target"


def _is_working(alignment: Alignment) -> bool:
    job = latest_job(alignment, Job.Kind.WORDS)
    return job is not None and job.is_active


def _context(alignment: Alignment, side: Side, lemma: str) -> dict[str, Any]:
    return {
        "alignment": alignment,
        "side": side,
        "edition": alignment.edition(side),
        "other_edition": alignment.edition(other_side(side)),
        "lemma": lemma,
        "wiktionary_url": wiktionary_url(lemma),
        "is_working": _is_working(alignment),
    }
