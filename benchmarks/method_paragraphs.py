"""Scores the `paragraphs` method with the measures of its paper. Run by the `methods` benchmark."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from alignment import Link
from alignment.methods.paragraphs.aligner import align_by_position
from alignment.methods.request import Request
from alignment.search.constraints import Constraints
from alignment.training.gold import Gold, GoldLink
from benchmarks.method_cases import Case


def paragraph_links(gold: Gold, links: Iterable[GoldLink]) -> list[GoldLink]:
    """The groups of paragraphs that these sentence links join."""
    starts = [np.asarray(text.paragraph_starts) for text in (gold.source, gold.target)]
    cells = np.array([(i, j) for source, target in links for i in source for j in target])
    rows, columns = (np.searchsorted(starts[side], cells[:, side], side="right") - 1 for side in (0, 1))
    split, size = len(starts[0]), len(starts[0]) + len(starts[1])
    joined = sparse.coo_array((np.ones(len(rows)), (rows, columns + split)), shape=(size, size))
    groups: dict[int, tuple[list[int], list[int]]] = defaultdict(lambda: ([], []))
    for paragraph, group in enumerate(connected_components(joined, directed=False)[1].tolist()):
        groups[group][paragraph >= split].append(paragraph)
    return [(tuple(source), tuple(target)) for source, target in groups.values()]


def views(groups: list[GoldLink]) -> dict[str, set[GoldLink]]:
    return {"links": set(groups), "pairs": {((i,), (j,)) for source, target in groups for i in source for j in target}}


@dataclass
class ParagraphScore:
    """The paper's measures: whole links (its hyperarcs), and single pairs of paragraphs."""

    counts: Counter[tuple[str, str]] = field(default_factory=Counter)

    def add(self, gold: Gold, links: Sequence[Link]) -> None:
        found = paragraph_links(gold, ((tuple(link.source), tuple(link.target)) for link in links))
        expected, predicted = views(paragraph_links(gold, gold.links)), views(found)
        for view in expected:
            self.counts[view, "gold"] += len(expected[view])
            self.counts[view, "predicted"] += len(predicted[view])
            self.counts[view, "right"] += len(expected[view] & predicted[view])

    def __str__(self) -> str:
        ratios = ((view, total) for view in ("links", "pairs") for total in ("predicted", "gold"))
        return "".join(f"{100 * self.counts[view, 'right'] / self.counts[view, total]:9.1f}" for view, total in ratios)


def measure_paragraphs(sets: dict[str, list[Case]]) -> None:
    print(f"\n{'paragraphs':17}{'distance':32}{'links P':>9}{'links R':>9}{'pairs P':>9}{'pairs R':>9}")
    for name, cases in sets.items():
        scores: dict[str, ParagraphScore] = defaultdict(ParagraphScore)
        for case in cases:
            gold = case.gold
            if gold.source.paragraph_starts and gold.target.paragraph_starts:
                whole = Constraints.checked((len(gold.source.sentences), len(gold.target.sentences)))
                scores["position"].add(gold, align_by_position(Request(gold.source, gold.target, whole)).links)
                if case.dictionary:
                    scores["FreeDict"].add(gold, case.links("paragraphs", dictionary=case.dictionary))
                scores["the book's lexicon"].add(gold, case.links("paragraphs"))
        for label, score in scores.items():
            print(f"{name:17}{label:32}{score}", flush=True)
