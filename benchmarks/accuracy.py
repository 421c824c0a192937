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
from alignment.training.abridging import Liberties, abridge
from alignment.training.gold import Gold, unrelated_texts, write_links
from alignment.training.scoring import Tally
from benchmarks.data import SHARED
from benchmarks.heldout import held_out
from benchmarks.peers import gale_church

Aligner = Callable[[Gold, Weights], Sequence[Link]]
THRESHOLDS = (0.5, 0.6, 0.7, 0.8, 0.9, 0.95)
ABRIDGED = {
    "10% of links lose a side": Liberties(singles=0.1),
    "runs, chapters, insertions": Liberties(runs=0.02, chapters=1, insertions=4),
    "a free translation": Liberties(singles=0.06, runs=0.01, clauses=0.2, splits=0.1, joins=0.05, target_share=0.8),
}


def ours(gold: Gold, weights: Weights, vectors: bool = True) -> Sequence[Link]:
    return align(gold.source, gold.target, vectors=vectors, weights=weights).links


CONDITIONS: dict[str, Aligner] = {
    "enface": ours,
    "sides swapped": lambda gold, weights: [
        replace(link, source=link.target, target=link.source) for link in ours(gold.swapped(), weights)
    ],
    "vectors off": lambda gold, weights: ours(gold, weights, vectors=False),
    "galechurch": lambda gold, weights: gale_church(gold.source.sentences, gold.target.sentences),
}


def print_row(label: str, set_name: str, figures: dict[str, float]) -> None:
    print(f"{label:28}{set_name:17}", "  ".join(f"{key} {value:5.1f}" for key, value in figures.items()), flush=True)


def main() -> None:
    bitexts = [(gold.without_paragraphs(), weights) for gold, weights in held_out()]
    set_names = sorted({gold.set_name for gold, _ in bitexts})
    every = Tally()
    for label, aligner in CONDITIONS.items():
        with tempfile.TemporaryDirectory() as folder:
            for gold, weights in bitexts:
                links = aligner(gold, weights)
                write_links(Path(folder, gold.set_name, f"{gold.name}.txt"), links)
                if aligner is ours:
                    every.add(gold.links, links)
            for name in set_names:
                score = [SHARED / "tools" / "score", SHARED / "gold" / "sentences" / name, Path(folder, name), "--json"]
                print_row(
                    label, name, json.loads(subprocess.check_output([sys.executable, *map(str, score)]))["pooled"]
                )

    for label, liberties in ABRIDGED.items():
        tallies: dict[str, Tally] = defaultdict(Tally)
        for gold, weights in bitexts:
            unrelated = unrelated_texts(gold, [other for other, _ in bitexts])
            copy = abridge(gold, liberties, "measuring", unrelated)
            links = ours(copy, weights)
            for name in (gold.set_name, "all"):
                tallies[name].add(copy.links, links)
        for name in (*set_names, "all"):
            print_row(label, name, tallies[name].figures())

    print("\nFlagging links below a confidence, over all sets")
    wrong = sum(not right for _, right in every.judged)
    for threshold in THRESHOLDS:
        flagged = [not right for confidence, right in every.judged if confidence < threshold]
        shares = len(flagged) / len(every.judged), sum(flagged) / max(len(flagged), 1), sum(flagged) / max(wrong, 1)
        print(f"  {threshold:.2f}: flagged {shares[0]:5.1%}  precision {shares[1]:5.1%}  recall {shares[2]:5.1%}")


if __name__ == "__main__":
    main()
