"""The map of a whole alignment: its path through both texts, simplified to a few line segments."""

from bisect import bisect_right
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from enum import StrEnum
from itertools import groupby
from operator import itemgetter
from typing import NamedTuple

from django.db.models import TextField
from django.db.models.functions import Cast
from django.utils.translation import gettext as _, gettext_lazy

from alignment.types import Flag
from reader.library.models import Alignment, Side

SEGMENTS = 160
SIZE = 1000  # of the drawing's square view box
MAX_LISTED_CUTS = 5
MAX_TITLE_LENGTH = 80
SURE, FAIR = 0.9, 0.7  # the minimum confidence of each tone


class Tone(StrEnum):
    SURE = "sure"
    FAIR = "fair"
    DOUBTFUL = "doubtful"
    SOURCE_ONLY = "source-only"
    TARGET_ONLY = "target-only"


LABELS = {
    Tone.SURE: gettext_lazy("Sure"),
    Tone.FAIR: gettext_lazy("Fairly sure"),
    Tone.DOUBTFUL: gettext_lazy("May be misaligned"),
    Tone.SOURCE_ONLY: gettext_lazy("Not in the translation"),
    Tone.TARGET_ONLY: gettext_lazy("Added by the translator"),
}


class Step(NamedTuple):
    """A link, or several in a row."""

    source_start: int
    source_end: int
    target_start: int
    target_end: int
    confidence: float
    cut: Tone | None  # set for a passage with no counterpart

    @property
    def size(self) -> int:
        return self.source_end - self.source_start + self.target_end - self.target_start


@dataclass(frozen=True, slots=True)
class Segment:
    points: str
    tone: Tone
    label: str
    place: str
    url: str
    size: int


@dataclass(frozen=True, slots=True)
class Chart:
    segments: list[Segment]
    chapter_marks: list[str]
    original_paired: int  # per cent of the text
    translation_paired: int

    @property
    def legend(self) -> list[tuple[Tone, str]]:
        return [
            (tone, str(label))
            for tone, label in LABELS.items()
            if any(segment.tone == tone for segment in self.segments)
        ]

    @property
    def longest_cuts(self) -> list[Segment]:
        cuts = [segment for segment in self.segments if segment.tone in (Tone.SOURCE_ONLY, Tone.TARGET_ONLY)]
        return sorted(cuts, key=lambda segment: -segment.size)[:MAX_LISTED_CUTS]


def chart_of(alignment: Alignment) -> Chart:
    width, height = max(1, alignment.source.length), max(1, alignment.target.length)
    steps = list(_read_steps(alignment))
    sides: tuple[Side, Side] = ("source", "target")
    chapters = {side: list(alignment.edition(side).chapters.values_list("start", "title")) for side in sides}
    address, segments = alignment.reading_url(), []
    for step in _simplify(steps, (width + height) / SEGMENTS):
        tone = step.cut or (
            Tone.SURE if step.confidence >= SURE else Tone.FAIR if step.confidence >= FAIR else Tone.DOUBTFUL
        )
        side: Side = "source" if step.source_end > step.source_start else "target"
        position, length = (step.source_start, width) if side == "source" else (step.target_start, height)
        title = chapters[side][bisect_right(chapters[side], position, key=itemgetter(0)) - 1][1]
        corners = ((step.source_start, step.target_start), (step.source_end, step.target_end))
        points = " ".join(f"{SIZE * x / width:.1f},{SIZE * y / height:.1f}" for x, y in corners)
        shown = title if len(title) <= MAX_TITLE_LENGTH else f"{title[: MAX_TITLE_LENGTH - 1]}…"
        place = shown or (
            _("%(percent)s%% in") % {"percent": 100 * position // length} if position else _("At the start")
        )
        segments.append(Segment(points, tone, str(LABELS[tone]), place, f"{address}&{side}={position}", step.size))
    pairs = [step for step in steps if step.source_end > step.source_start and step.target_end > step.target_start]
    return Chart(
        segments,
        [f"{SIZE * start / width:.1f}" for start, _ in chapters["source"][1:SEGMENTS]],
        100 * sum(step.source_end - step.source_start for step in pairs) // width,
        100 * sum(step.target_end - step.target_start for step in pairs) // height,
    )


def _read_steps(alignment: Alignment) -> Iterator[Step]:
    # The flags are read as text, since decoding a novel's worth of JSON would take longer than all the rest.
    rows = alignment.links.values_list(*Step._fields[:-1], Cast("flags", TextField()))
    for source_start, source_end, target_start, target_end, confidence, flags in rows:
        cut = (
            Tone.TARGET_ONLY if source_start == source_end else Tone.SOURCE_ONLY if target_start == target_end else None
        )
        if Flag.UNDECIDED in flags:
            cut, confidence = None, 0
        yield Step(source_start, source_end, target_start, target_end, confidence, cut)


def _simplify(steps: Iterable[Step], segment_size: float) -> Iterator[Step]:
    """Merges steps into segments of similar size. A cut that is long enough to see gets its own segment."""
    pending: list[Step] = []
    for cut, group in groupby(steps, key=lambda step: step.cut):
        run = list(group)
        if cut and _merge(run).size >= segment_size / 4:
            if pending:
                yield _merge(pending)
                pending = []
            yield _merge(run, cut)
            continue
        for step in run:
            pending.append(step)
            if step.source_end - pending[0].source_start + step.target_end - pending[0].target_start >= segment_size:
                yield _merge(pending)
                pending = []
    if pending:
        yield _merge(pending)


def _merge(run: list[Step], cut: Tone | None = None) -> Step:
    sizes = [step.size for step in run]
    confidence = sum(step.confidence * size for step, size in zip(run, sizes, strict=True)) / sum(sizes)
    return Step(run[0].source_start, run[-1].source_end, run[0].target_start, run[-1].target_end, confidence, cut)
