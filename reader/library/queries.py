"""Reads of a book's text and links. Each is one query on an index."""

from django.db.models import OuterRef, Q, QuerySet

from reader.library.models import Alignment, Block, Edition, Job, Link, Memory, Passage, Sentence, Side
from reader.library.sql import links_at


def sentences_in(edition: Edition, positions: range) -> QuerySet[Sentence]:
    return edition.sentences.filter(position__gte=positions.start, position__lt=positions.stop).defer("folded")


def sentence_at(edition: Edition, position: int) -> Sentence | None:
    return Sentence.objects.filter(edition=edition.pk, position__lte=position).last()


def blocks_in(edition: Edition, positions: range) -> QuerySet[Block]:
    """The blocks that begin there; at the edition's end, also the notes and pictures after its last sentence."""
    stop = positions.stop + (positions.stop >= edition.length)
    return edition.blocks.filter(position__gte=positions.start, position__lt=stop)


def link_at(alignment: Alignment, side: Side, position: int) -> Link | None:
    """The link that holds a position."""
    return next(iter(links_at(alignment, side, [position])), None)


def holding_link(alignment_id: int, side: Side, position: int | OuterRef) -> QuerySet[Link]:
    """`link_at` as a subquery."""
    return _ordered_by(alignment_id, side).filter(**{f"{side}_start__lte": position}).reverse()[:1]


def links_in(alignment: Alignment, side: Side, positions: range) -> QuerySet[Link]:
    """The links that begin there on one side, so that neighbouring ranges share none and miss none."""
    stop = positions.stop + (positions.stop >= alignment.edition(side).length)
    return _ordered_by(alignment.pk, side).filter(**{f"{side}_start__gte": positions.start, f"{side}_start__lt": stop})


def reviewed_links(alignment: Alignment) -> QuerySet[Link]:
    return alignment.links.exclude(status=Link.Status.AUTOMATIC)


def memory_of(alignment: Alignment) -> bytes:
    return bytes(Memory.objects.filter(alignment=alignment).values_list("content", flat=True).first() or b"")


def latest_job(alignment: Alignment, kind: Job.Kind = Job.Kind.ALIGN) -> Job | None:
    return Job.objects.filter(alignment=alignment.pk, kind=kind).first()


def _ordered_by(alignment_id: int, side: Side) -> QuerySet[Link]:
    # Either side gives the same order; putting the wanted side first lets the database use that side's index.
    links = Link.objects.filter(alignment=alignment_id)
    return links.order_by(f"{side}_start", "target_start" if side == "source" else "source_start")


def has_status(status: str) -> Q:
    """A filter on passages. With a plain equality, SQLite would use the status index and scan every book."""
    return ~Q(status__in=[other for other in Passage.Status.values if other != status])
