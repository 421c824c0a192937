"""Sentence alignment on the gold sets, cross-validated and judged by the independent scorer, beside Gale and Church."""

import json
import subprocess
import sys
import tempfile
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path

from alignment import Link, align
from alignment.methods.crf.weights import Weights
from alignment.training.abridging import EditRates, abridge
from alignment.training.gold import Gold, unrelated_texts, write_links
from alignment.training.scoring import Tally
from benchmarks.data import SHARED
from benchmarks.heldout import held_out
from benchmarks.peers import gale_church

Aligner = Callable[[Gold, Weights], Sequence[Link]]
THRESHOLDS = (0.5, 0.6, 0.7, 0.8, 0.9, 0.95)
ABRIDGED = {
    "10% of links lose a side": EditRates(singles=0.1),
    "runs, chapters, insertions": EditRates(runs=0.02, chapters=1, insertions=4),
    "a free translation": EditRates(singles=0.06, runs=0.01, clauses=0.2, splits=0.1, joins=0.05, target_share=0.8),
}


def enface_links(gold: Gold, weights: Weights, vectors: bool = True) -> Sequence[Link]:
    return align(gold.source, gold.target, vectors=vectors, weights=weights).links


CONDITIONS: dict[str, Aligner] = {
    "enface": enface_links,
    "sides swapped": lambda gold, weights: [
        replace(link, source=link.target, target=link.source) for link in enface_links(gold.swapped(), weights)
    ],
    "vectors off": lambda gold, weights: enface_links(gold, weights, vectors=False),
    "galechurch": lambda gold, weights: gale_church(gold.source.sentences, gold.target.sentences),
}


def print_row(label: str, set_name: str, figures: dict[str, float]) -> None:
    print(f"{label:28}{set_name:17}", "  ".join(f"{key} {value:5.1f}" for key, value in figures.items()), flush=True)


def main() -> None:
    bitexts = [(gold.without_paragraphs(), weights) for gold, weights in held_out()]
    set_names = sorted({gold.set_name for gold, _ in bitexts})
    all_sets = Tally()
    for label, aligner in CONDITIONS.items():
        with tempfile.TemporaryDirectory() as folder:
            for gold, weights in bitexts:
                links = aligner(gold, weights)
                write_links(Path(folder, gold.set_name, f"{gold.name}.txt"), links)
                if aligner is enface_links:
                    all_sets.add(gold.links, links)
            for name in set_names:
                score = [SHARED / "tools" / "score", SHARED / "gold" / "sentences" / name, Path(folder, name), "--json"]
                print_row(
                    label, name, json.loads(subprocess.check_output([sys.executable, *map(str, score)]))["pooled"]
                )

    for label, rates in ABRIDGED.items():
        tallies: dict[str, Tally] = defaultdict(Tally)
        for gold, weights in bitexts:
            unrelated = unrelated_texts(gold, [other for other, _ in bitexts])
            copy = abridge(gold, rates, "measuring", unrelated)
            links = enface_links(copy, weights)
            for name in (gold.set_name, "all"):
                tallies[name].add(copy.links, links)
        for name in (*set_names, "all"):
            print_row(label, name, tallies[name].figures())

    print("\nFlagging links below a confidence, over all sets")
    wrong = sum(not right for _, right in all_sets.judged)
    for threshold in THRESHOLDS:
        flagged = [not right for confidence, right in all_sets.judged if confidence < threshold]
        shares = len(flagged) / len(all_sets.judged), sum(flagged) / max(len(flagged), 1), sum(flagged) / max(wrong, 1)
        print(f"  {threshold:.2f}: flagged {shares[0]:5.1%}  precision {shares[1]:5.1%}  recall {shares[2]:5.1%}")


if __name__ == "__main__":
    main()
