"""Which links deserve a person's look, grouped into passages."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby

from alignment.types import Flag, Link, Passage

DOUBT_THRESHOLD = 0.8  # docs/measurements.md has its precision and recall
SHORT_GAP = 3  # links; a doubtful gap up to this size belongs with the doubt around it


def flag_link(link: Link) -> Link:
    """Set the flags that follow from a link's shape and confidence."""
    if Flag.UNDECIDED in link.flags:
        return link
    flags = [] if link.is_pair else [Flag.SOURCE_ONLY if link.source else Flag.TARGET_ONLY]
    if Flag.MOVED in link.flags and not link.is_pair:
        flags.append(Flag.MOVED)
    if link.confidence < DOUBT_THRESHOLD:
        flags.append(Flag.DOUBTFUL)
    return link if tuple(flags) == link.flags else replace(link, flags=tuple(flags))


def find_passages(links: Sequence[Link]) -> tuple[Passage, ...]:
    """Neighbouring links that are flagged for the same reason, in book order."""
    reasons: list[Flag | None] = []
    for reason, group in groupby(links, _first_reason):
        run = list(group)
        is_short_gap = reason in (Flag.SOURCE_ONLY, Flag.TARGET_ONLY) and len(run) <= SHORT_GAP
        doubted = is_short_gap and any(Flag.DOUBTFUL in link.flags for link in run)
        reasons += [Flag.DOUBTFUL if doubted else reason] * len(run)
    passages = []
    for reason, rows in groupby(zip(links, reasons, strict=True), lambda row: row[1]):
        if reason:
            run = [link for link, _ in rows]
            wrong = [1.0 if reason in (Flag.MOVED, Flag.UNDECIDED) else 1 - link.confidence for link in run]
            harm = sum(chance * (len(link.source) + len(link.target)) for chance, link in zip(wrong, run, strict=True))
            source, target = (
                range(run[0].source.start, run[-1].source.stop),
                range(run[0].target.start, run[-1].target.stop),
            )
            passages.append(Passage(source, target, reason, harm))
    return tuple(passages)


def _first_reason(link: Link) -> Flag | None:
    order = (Flag.UNDECIDED, Flag.MOVED, Flag.SOURCE_ONLY, Flag.TARGET_ONLY, Flag.DOUBTFUL)
    return next((flag for flag in order if flag in link.flags), None) if link.flags else None
