"""The published methods beside their published figures, on extracts that resemble Xu and Yvon's test set.

That set is seven extracts of about 250 links, of which three are translated freely. These are cut from the English and
French gold, and an abridged, reworded copy of each has three sevenths of its weight in the means. No extract is scored
with weights that saw its novel.
"""

from dataclasses import replace
from itertools import pairwise

import numpy as np

from alignment.training.abridging import EditRates, abridge
from alignment.training.corpora import find_gold
from alignment.training.gold import Gold
from benchmarks.data import SHARED
from benchmarks.method_cases import Case, held_out_grid_weights, tally

LINKS = 250
FREE_SHARE = 3 / 7
# Set so that the methods score without vectors about as they do on the paper's own test set.
FREE = EditRates(singles=0.05, runs=0.005, clauses=0.3, rewordings=0.02, splits=0.3, joins=0.1, shifts=0.03)
# Sentence precision, sentence F and link F: the means of the paper's Tables 3 to 5.
PUBLISHED = {"moore": (96.8, 69.3, 74.9), "maxent": (88.5, 89.6, 81.5), "crf-lbp": (92.0, 84.1, 74.0)}


def extracts(gold: Gold) -> list[Gold]:
    """The bitext's links in consecutive parts. The texts are left whole, for `abridge` to cut."""
    count = max(round(len(gold.links) / LINKS), 1)
    cuts = [len(gold.links) * part // count for part in range(count + 1)]
    return [replace(gold, name=f"{gold.name} {start}", links=gold.links[start:stop]) for start, stop in pairwise(cuts)]


def held_out_extracts() -> list[Case]:
    """Each extract twice: as it is, and as a free translation."""
    golds = find_gold([SHARED / "gold" / "sentences"])
    return [
        Case(abridge(part, rates, "extract"), {"crf-lbp": weights})
        for gold, weights in zip(golds, held_out_grid_weights(golds), strict=True)
        if gold.set_name == "novels-en-fr"
        for part in extracts(gold)
        for rates in (EditRates(), FREE)
    ]


def scores(case: Case, method: str, vectors: bool) -> tuple[float, float, float]:
    found = tally([case], method, vectors=vectors)
    precision = 100 * found.counts["sentence", "right"] / max(found.counts["sentence", "predicted"], 1)
    return precision, found.figures()["sentence_f"], found.figures()["link_f"]


def main() -> None:
    cases = held_out_extracts()
    shares = [1 - FREE_SHARE, FREE_SHARE] * (len(cases) // 2)
    print(f"{'method':10}{'texts':26}{'sent. P':>8}{'sent. F':>8}{'link F':>8}")
    for method, published in PUBLISHED.items():
        rows = {
            name: np.average([scores(case, method, vectors) for case in cases], axis=0, weights=shares).tolist()
            for name, vectors in (("extracts, vectors off", False), ("extracts", True))
        }
        for name, row in (rows | {"the paper, on its own set": published}).items():
            print(f"{method:10}{name:26}{''.join(f'{score:8.1f}' for score in row)}", flush=True)


if __name__ == "__main__":
    main()
