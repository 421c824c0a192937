"""Stores the engine's result as an alignment's links and flagged passages."""

import json
from collections.abc import Sequence
from dataclasses import replace
from functools import cache

from django.utils import timezone
from django.utils.translation import gettext as _

import alignment as engine
from alignment.types import Alignment as Result, Link as NumberedLink, Passage as NumberedPassage, covers_in_order
from reader.errors import Refused
from reader.library import queries
from reader.library.bulk import insert_rows
from reader.library.models import Alignment, Link, Memory, Passage
from reader.library.numbering import Numberings, read_numberings
from reader.library.overlay import overlay
from reader.library.services.locks import editing

LINK_COLUMNS = ("alignment_id", "source_start", "source_end", "target_start", "target_end")


def require_links(alignment: Alignment) -> Alignment:
    if not alignment.is_ready:
        raise Refused("not_ready", _("This translation has not been aligned yet."))
    return alignment


def swap_links(alignment: Alignment, result: Result, then: Numberings, method: str) -> None:
    """Replaces the automatic links by a result. `then` is the sentence numbering that the result was computed with.

    Confirmed and corrected links stay, and so do readers' reports and resolved passages.
    """
    if not covers_in_order(result.links, len(then.source.bounds) - 1, len(then.target.bounds) - 1):
        raise Refused("broken_links", _("The links do not cover every sentence exactly once and in order."))
    with editing(alignment):
        now = read_numberings(alignment)
        kept = [replace(now.to_engine(link), flags=()) for link in queries.reviewed_links(alignment).defer("words")]
        links: Sequence[NumberedLink] = result.links
        passages = result.passages
        if kept or now != then:
            links = overlay(links, then, kept, now)
            passages = engine.find_passages(links)
        kept_starts = {(link.source.start, link.target.start) for link in kept}
        _replace_links(alignment, [x for x in links if (x.source.start, x.target.start) not in kept_starts], now)
        _replace_passages(alignment, passages, now)
        Memory.objects.filter(alignment=alignment).delete()
        Memory.objects.create(alignment=alignment, content=result.memory)
        alignment.method, alignment.signature = method, result.signature
        alignment.cautions, alignment.aligned_at = [caution.value for caution in result.cautions], timezone.now()
        alignment.save(update_fields=["method", "signature", "cautions", "aligned_at"])


def _replace_links(alignment: Alignment, links: Sequence[NumberedLink], numberings: Numberings) -> None:
    automatic = Link.Status.AUTOMATIC.value
    alignment.links.filter(status=automatic).delete()
    alignment.links.update(phrases=None)  # those of a reviewed link may reach into a deleted one
    rows = (
        (alignment.pk, *numberings.place(link).values(), float(link.confidence), flags_as_json(link.flags), automatic)
        for link in links
    )
    insert_rows(Link, (*LINK_COLUMNS, "confidence", "flags", "status"), rows)


def _replace_passages(alignment: Alignment, passages: Sequence[NumberedPassage], numberings: Numberings) -> None:
    unresolved = alignment.passages.exclude(reason=Passage.Reason.REPORTED).exclude(status=Passage.Status.RESOLVED)
    skipped = {(passage.source, passage.target) for passage in unresolved.filter(status=Passage.Status.SKIPPED)}
    unresolved.delete()
    rows = [
        Passage(alignment=alignment, reason=passage.reason.value, harm=passage.harm, **numberings.place(passage))
        for passage in passages
    ]
    for row in rows:
        if (row.source, row.target) in skipped:
            row.status = Passage.Status.SKIPPED
    Passage.objects.bulk_create(rows)


@cache
def flags_as_json(flags: tuple[str, ...]) -> str:
    return json.dumps(flags)
