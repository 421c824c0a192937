"""Every method on every gold set, the paragraph measure, and what a dictionary adds with word vectors off.

No bitext is scored with weights that saw it. What a method leaves undecided counts as not found.
"""

import time
from collections import Counter

from alignment import METHODS
from benchmarks.method_cases import Case, held_out_cases, tally
from benchmarks.method_dictionaries import measure_dictionaries, measure_word_dictionaries
from benchmarks.method_paragraphs import measure_paragraphs

SHAPES = ((1, 0), (0, 1), (1, 1), (1, 2), (2, 1), (2, 2))


def by_shape(counts: Counter[tuple[int, int]]) -> str:
    named = [counts[shape] for shape in SHAPES]
    return "".join(f"{count:6}" for count in (*named, counts.total() - sum(named)))


def compare_methods(sets: dict[str, list[Case]]) -> None:
    print("The last columns count the gold links of each shape that a method missed.")
    shapes = "".join(f"{name:>6}" for name in (*(f"{a}:{b}" for a, b in SHAPES), "other"))
    print(f"{'set':17}{'method':12}{'link F':>8}{'sent. F':>8}{'null F':>8}{'pair P':>8}{'CPU s':>7} {shapes}")
    for method in METHODS:  # compiles or loads its kernels
        next(iter(sets.values()))[0].links(method)
    for name, cases in sets.items():
        for method in METHODS:
            started = time.process_time()
            found = tally(cases, method)
            seconds, figures = time.process_time() - started, found.figures()
            precision = 100 * found.counts["paired", "right"] / max(found.counts["paired", "predicted"], 1)
            scores = (figures["link_f"], figures["sentence_f"], figures["null_f"], precision)
            row = "".join(f"{score:8.1f}" for score in scores)
            print(f"{name:17}{method:12}{row}{seconds:7.1f} {by_shape(found.missed_shapes)}", flush=True)
        print(f"{name:17}{'(in the gold)':52}{by_shape(found.shapes)}")


def main() -> None:
    sets = held_out_cases()
    compare_methods(sets)
    measure_paragraphs(sets)
    measure_dictionaries(sets)
    measure_word_dictionaries()


if __name__ == "__main__":
    main()
