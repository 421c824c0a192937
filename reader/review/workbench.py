"""What the workbench shows, as the JSON that its script draws."""

from dataclasses import asdict, dataclass, replace
from typing import Any

from django.urls import reverse

from reader.accounts.models import User
from reader.library.areas import Area
from reader.library.folding import fold
from reader.library.models import Alignment, Job, Link, Passage, Side
from reader.library.phrases import phrases_of
from reader.library.queries import sentences_in
from reader.library.services.locks import locked
from reader.review import queries
from reader.review.link_state import LinkState, area_of
from reader.review.nbest import MARGIN
from reader.review.queue import Queue
from reader.review.reasons import explain

CONTEXT = MARGIN  # links on each side of the passage: an alternative may change these too
SHOWN = 50  # links of a long passage, half from each end
MAX_SEARCH_RESULTS = 20  # sentences


@dataclass(frozen=True, slots=True)
class Workbench:
    alignment: Alignment
    area: Area
    queue: Queue
    passage: Passage | None = None
    queued: bool = False  # reached through the queue, so a decision leads on to the next passage
    context: int = CONTEXT
    shown: int = SHOWN

    @classmethod
    def at_passage(cls, passage: Passage, queue: Queue) -> "Workbench":
        return cls(passage.alignment, passage.area, queue, passage, queued=True)

    def describe(self, user: User) -> dict[str, Any]:
        alignment = self.alignment
        # Read the revision, links and sentences under one lock, or a conflict could go unnoticed.
        with locked(alignment.book_id):
            alignment.refresh_from_db(fields=["revision"])
            focus = queries.links_of(alignment, self.area)
            area = area_of(focus)
            before = queries.links_before(alignment, area, self.context)
            after = queries.links_after(alignment, area, self.context)
            half = self.shown // 2
            folded = max(len(focus) - 2 * half, 0)
            runs = [[*before, *focus[:half]], [*focus[-half:], *after]] if folded else [[*before, *focus, *after]]
            sides = {"source": self._side("source", runs), "target": self._side("target", runs)}
            rows = {
                row.area: row for run in runs for row in queries.rows_within(alignment, area_of(run)).defer("words")
            }
        passage = self._current_passage(area)
        query = {**self.queue.parameters, "area": ",".join(map(str, area))}
        if passage:
            query["passage"] = str(passage.pk)
        elif self.queued:
            query["queued"] = "true"
        chapter = alignment.source.chapters.filter(start__lte=area.source_start).last()
        undo, redo = queries.next_to_undo(user), queries.next_to_redo(user)
        return {
            **sides,
            "title": alignment.book.title,
            "chapter": chapter.title if chapter else "",
            "revision": alignment.revision,
            "focus": area,
            "links": [
                {**link._asdict(), "phrases": _describe_phrases(rows[link.area])} for run in runs for link in run
            ],
            "isFindingPhrases": any(row.phrases is None for row in rows.values()),
            "folded": folded,
            "context": self.context,
            "shown": self.shown,
            "passage": _describe_passage(passage) if passage else None,
            "progress": asdict(replace(self.queue, book=alignment.book_id).progress(user)),
            "isAligning": alignment.jobs.filter(kind=Job.Kind.ALIGN, state__in=Job.ACTIVE).exists(),
            "isQueued": self.queued,
            "undo": undo.description if undo else "",
            "redo": redo.description if redo else "",
            "urls": self._urls(area, query),
        }

    def _current_passage(self, focus: Area) -> Passage | None:
        """Re-aligning replaces passages, so look for a new one if the old row is gone."""
        passage = self.alignment.passages.filter(pk=self.passage.pk).first() if self.passage else None
        if passage or not self.queued:
            return passage
        there = queries.unresolved_passages(self.alignment, focus).order_by("-harm")
        return next((each for each in there if focus.holds(each.area)), None)

    def _side(self, side: Side, runs: list[list[LinkState]]) -> dict[str, Any]:
        edition = self.alignment.edition(side)
        columns = ("position", "text", "block__position")
        rows = (row for run in runs for row in sentences_in(edition, area_of(run).side(side)).values_list(*columns))
        return {
            "language": edition.language,
            "name": edition.language_name,
            "direction": edition.direction,
            "length": edition.length,
            "sentences": [{"position": at, "text": text, "opensParagraph": at == block} for at, text, block in rows],
        }

    def _urls(self, area: Area, query: dict[str, str]) -> dict[str, str]:
        alignment = self.alignment
        side = area.leading_side
        return {
            **{
                name: reverse(f"review:{name}", args=[alignment.pk], query=query)
                for name in ("workbench", "state", "act", "study", "search")
            },
            "queue": reverse("review:queue", query=self.queue.parameters),
            "history": reverse("review:history", query={"book": alignment.book_id}),
            "read": alignment.reading_url(area.side(side).start, side),
        }


def find_sentences(alignment: Alignment, side: Side, words: str, near: int) -> list[dict[str, Any]]:
    """The sentences that hold all the words, nearest first."""
    edition = alignment.edition(side)
    sentences = edition.sentences.all()
    for word in fold(words).split():
        sentences = sentences.filter(folded__contains=word)
    earlier = sentences.filter(position__lt=near).reverse()
    later = sentences.filter(position__gte=near)
    rows = [
        *earlier.values_list("position", "text")[:MAX_SEARCH_RESULTS],
        *later.values_list("position", "text")[:MAX_SEARCH_RESULTS],
    ]
    return [
        {"position": position, "text": text, "percent": round(100 * position / edition.length)}
        for position, text in sorted(rows, key=lambda row: abs(row[0] - near))[:MAX_SEARCH_RESULTS]
    ]


def _describe_phrases(link: Link) -> list[dict[str, Any]]:
    return [
        {"area": (each.source.start, each.source.stop, each.target.start, each.target.stop), "stray": each.stray}
        for each in phrases_of(link)
    ]


def _describe_passage(passage: Passage) -> dict[str, str]:
    return {
        "reason": passage.get_reason_display(),
        "explanation": explain(passage),
        "comment": passage.comment,
        "status": passage.status,
    }
