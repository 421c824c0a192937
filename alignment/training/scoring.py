"""How well predicted links agree with gold ones. A null link of n sentences counts as n links of one."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from alignment.training.gold import GoldLink
from alignment.types import Flag, Link

REVIEW_SHARE = 0.1  # the least confident links, in which `errors_in_lowest_tenth` looks for errors
CALIBRATION_BINS = 10


def _split_null_link(source: Iterable[int], target: Iterable[int]) -> Iterator[GoldLink]:
    source, target = tuple(source), tuple(target)
    if source and target:
        yield source, target
    else:
        yield from (((sentence,), ()) for sentence in source)
        yield from (((), (sentence,)) for sentence in target)


def _units_by_measure(links: set[GoldLink]) -> dict[str, set[GoldLink]]:
    """What each measure counts: all links, paired links, null links, or single pairs of sentences."""
    pairs = {link for link in links if all(link)}
    cells: set[GoldLink] = {((i,), (j,)) for source, target in pairs for i in source for j in target}
    return {"link": links, "paired": pairs, "null": links - pairs, "sentence": cells}


@dataclass
class Tally:
    """Counts pooled over any number of bitexts."""

    counts: Counter[tuple[str, str]] = field(default_factory=Counter)
    judged: list[tuple[float, bool]] = field(default_factory=list)  # (confidence, is right) of each predicted link
    shapes: Counter[tuple[int, int]] = field(default_factory=Counter)  # of gold links
    missed_shapes: Counter[tuple[int, int]] = field(default_factory=Counter)

    def add(self, gold: Iterable[GoldLink], links: Iterable[Link]) -> "Tally":
        right = {single for link in gold for single in _split_null_link(*link)}
        # Undecided sentences count as not found, not as predicted null links.
        links = [link for link in links if Flag.UNDECIDED not in link.flags]
        found = {single: link.confidence for link in links for single in _split_null_link(link.source, link.target)}
        for (measure, expected), predicted in zip(
            _units_by_measure(right).items(), _units_by_measure(set(found)).values(), strict=True
        ):
            self.counts[measure, "gold"] += len(expected)
            self.counts[measure, "predicted"] += len(predicted)
            self.counts[measure, "right"] += len(expected & predicted)
        self.judged += [(confidence, link in right) for link, confidence in found.items()]
        self.shapes.update((len(source), len(target)) for source, target in right)
        self.missed_shapes.update((len(source), len(target)) for source, target in right - found.keys())
        return self

    def _f_score(self, precision_measure: str, recall_measure: str) -> float:
        precision = self.counts[precision_measure, "right"] / max(self.counts[precision_measure, "predicted"], 1)
        recall = self.counts[recall_measure, "right"] / max(self.counts[recall_measure, "gold"], 1)
        return 200 * precision * recall / (precision + recall) if precision + recall else 0.0

    def figures(self) -> dict[str, float]:
        """In percent, under the names of docs/measurements.md."""
        judged = sorted(self.judged, key=lambda row: row[0])
        errors = [not right for _, right in judged]
        bins = [0.0] * CALIBRATION_BINS
        for confidence, right in judged:
            bins[min(int(confidence * CALIBRATION_BINS), CALIBRATION_BINS - 1)] += confidence - right
        return {
            **{f"{measure}_f": self._f_score(measure, measure) for measure in ("link", "sentence", "null")},
            "strict_f": self._f_score("link", "paired"),
            "errors_in_lowest_tenth": 100 * sum(errors[: round(REVIEW_SHARE * len(errors))]) / max(sum(errors), 1),
            "calibration_error": 100 * sum(map(abs, bins)) / max(len(judged), 1),
        }
