"""The review queue: flagged and reported passages, filtered and sorted."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass

from django.db.models import Count, OuterRef, Q, QuerySet, Subquery, Sum
from django.db.models.functions import Left

from reader.accounts.models import User
from reader.library.access import editable_passages
from reader.library.models import Chapter, Passage, Sentence, Side
from reader.library.queries import has_status

ANY_STATUS = "all"
EXCERPT_LENGTH = 240
# Less than one sentence is expected to be wrong, or the only doubt is a stray clause.
MINOR = Q(harm__lt=1) | Q(is_only_stray=True)
ORDERS = {
    "worst": ("is_only_stray", "-harm", "id"),
    "book": ("alignment_id", "source_start", "target_start", "id"),
}


@dataclass(frozen=True, slots=True)
class Progress:
    open: int
    skipped: int
    resolved: int

    @classmethod
    def of(cls, passages: QuerySet[Passage]) -> "Progress":
        return cls(**passages.aggregate(**{name: Count("pk", filter=Q(status=name)) for name in Passage.Status.values}))

    @property
    def total(self) -> int:
        return self.open + self.skipped + self.resolved

    def count(self, status: str) -> int:
        return self.total if status == ANY_STATUS else int(asdict(self)[status])


@dataclass(frozen=True, slots=True)
class ErrorLeft:
    """Of the sentences that are expected to be wrongly paired, those in unresolved passages."""

    sentences: float
    percent: float
    major_passages: int


@dataclass(frozen=True, slots=True)
class Queue:
    book: int | None = None
    reason: str = ""
    status: str = Passage.Status.OPEN.value
    order: str = "worst"

    @property
    def parameters(self) -> dict[str, str]:
        return {name: str(value) for name, value in asdict(self).items() if value}

    def passages(self, user: User) -> QuerySet[Passage]:
        passages = self._in_any_status(user).order_by(*ORDERS[self.order])
        if self.status == ANY_STATUS:
            return passages
        use_status_index = user.is_staff and not self.book and not self.reason and self.order == "worst"
        return passages.filter(Q(status=self.status) if use_status_index else has_status(self.status))

    def progress(self, user: User) -> Progress:
        return Progress.of(self._in_any_status(user))

    def error_left(self, user: User) -> ErrorLeft:
        unresolved = ~Q(status=Passage.Status.RESOLVED)
        sums = self._in_any_status(user).aggregate(
            total=Sum("harm", default=0),
            left=Sum("harm", filter=unresolved, default=0),
            major=Count("pk", filter=unresolved & ~MINOR),
        )
        return ErrorLeft(sums["left"], 100 * sums["left"] / (sums["total"] or 1), sums["major"])

    def after(self, user: User, passage: Passage | None) -> Passage | None:
        """The next passage in the queue's order. After the last comes the first."""
        passages = self.passages(user).select_related("alignment__book", "alignment__source", "alignment__target")
        if passage is None:
            return passages.first()
        later, tied = Q(), Q()
        for key in ORDERS[self.order]:
            field = key.removeprefix("-")
            value = getattr(passage, field)
            later |= tied & Q(**{f"{field}__{'gt' if key == field else 'lt'}": value})
            tied &= Q(**{field: value})
        return passages.filter(later).first() or passages.exclude(pk=passage.pk).first()

    def _in_any_status(self, user: User) -> QuerySet[Passage]:
        passages = editable_passages(user)
        if self.book:
            passages = passages.filter(alignment__book=self.book)
        return passages.filter(reason=self.reason) if self.reason else passages


def with_excerpts(ids: Sequence[int]) -> list[Passage]:
    """One page of passages, each with `source_excerpt`, `target_excerpt` and `chapter`."""
    chapters = Chapter.objects.filter(edition=OuterRef("alignment__source"), start__lte=OuterRef("source_start"))
    passages = (
        Passage.objects.select_related("alignment__book", "alignment__source", "alignment__target", "reporter")
        .annotate(
            source_excerpt=_excerpt("source"),
            target_excerpt=_excerpt("target"),
            chapter=Subquery(chapters.order_by("-number").values("title")[:1]),
        )
        .in_bulk(ids)
    )
    return [passages[pk] for pk in ids if pk in passages]


def _excerpt(side: Side) -> Left:
    sentences = Sentence.objects.filter(edition=OuterRef(f"alignment__{side}"), position__lte=OuterRef(f"{side}_start"))
    return Left(Subquery(sentences.order_by("-position").values("text")[:1]), EXCERPT_LENGTH)
