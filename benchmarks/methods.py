"""Every method on every gold set, the paragraph measure, and what a dictionary adds with word vectors off.

No bitext is scored with weights that saw it. What a method leaves undecided counts as not found.
"""

import time
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from alignment import METHODS, Dictionary, Flag, Link, align
from alignment.dictionaries import read_dictionary
from alignment.methods.crf_lbp.training import Example, fit
from alignment.methods.paragraphs.aligner import align_by_position
from alignment.request import MethodWeights, Request
from alignment.search.constraints import Constraints
from alignment.training.folds import split_into_folds
from alignment.training.gold import Gold, GoldLink
from alignment.training.scoring import Tally
from alignment.words import align_words
from alignment.words.gold import GoldPair, error_rate, read_gold
from alignment.words.training import held_out_weights
from benchmarks.data import SHARED
from benchmarks.heldout import held_out

DICTD = Path("/usr/share/dictd")
FREEDICT_CODES = {"de": "deu", "en": "eng", "es": "spa", "fr": "fra"}
SHAPES = ((1, 0), (0, 1), (1, 1), (1, 2), (2, 1), (2, 2))
SENTENCE_METHODS = [method for method in METHODS if method != "paragraphs"]


@dataclass(frozen=True)
class Case:
    gold: Gold
    weights: dict[str, MethodWeights]  # by method

    @property
    def dictionary(self) -> Dictionary | None:
        return freedict(self.gold.source.language, self.gold.target.language)

    def links(self, method: str, *, vectors: bool = True, dictionary: Dictionary | None = None) -> list[Link]:
        gold = self.gold if method == "paragraphs" else self.gold.without_paragraphs()
        weights = self.weights.get(method)
        found = align(gold.source, gold.target, method=method, vectors=vectors, dictionary=dictionary, weights=weights)
        return [link for link in found.links if Flag.UNDECIDED not in link.flags]


@cache
def freedict(source: str, target: str) -> Dictionary | None:
    """Debian's dictionaries of both directions, where they are installed."""
    codes = [FREEDICT_CODES.get(language) for language in (source, target)]
    paths = [DICTD / f"freedict-{first}-{second}.index" for first, second in (codes, codes[::-1])]
    entries = [entry for path in paths if path.exists() for entry in read_dictionary(path, source, target).entries]
    return Dictionary(tuple(entries)) if entries else None


def held_out_cases() -> dict[str, list[Case]]:
    """By gold set. `paragraphs` takes its lexicon from the default method, and so needs that method's weights."""
    cases = [Case(gold, {"crf": weights, "paragraphs": weights}) for gold, weights in held_out()]
    examples = {id(case.gold): Example.of(case.gold) for case in cases}
    for seen, held in split_into_folds([case.gold for case in cases]):
        weights = fit([examples[id(gold)] for gold in seen])
        for case in cases:
            if any(case.gold is gold for gold in held):
                case.weights["crf-lbp"] = weights
    names = sorted({case.gold.set_name for case in cases})
    return {name: [case for case in cases if case.gold.set_name == name] for name in names}


def tally(cases: list[Case], method: str, *, vectors: bool = True, with_dictionary: bool = False) -> Tally:
    total = Tally()
    for case in cases:
        dictionary = case.dictionary if with_dictionary else None
        total.add(case.gold.links, case.links(method, vectors=vectors, dictionary=dictionary))
    return total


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


def measure_dictionaries(sets: dict[str, list[Case]]) -> None:
    print(f"\n{'vectors off':17}{'method':12}{'measure':10}{'without':>9}{'FreeDict':>9}")
    for name, cases in sets.items():
        if not all(case.dictionary for case in cases):
            print(f"{name:17}not measured: no dict-freedict-* package is installed for its languages")
            continue
        for method in SENTENCE_METHODS:
            scores = [tally(cases, method, vectors=False, with_dictionary=each).figures() for each in (False, True)]
            print(f"{name:17}{method:12}{'link F':10}{scores[0]['link_f']:9.1f}{scores[1]['link_f']:9.1f}", flush=True)


def measure_word_dictionaries() -> None:
    if not freedict("en", "fr"):
        print(f"{'word links':17}not measured: dict-freedict-eng-fra is not installed")
        return
    sets = {folder.name: read_gold(folder) for folder in sorted((SHARED / "gold" / "words").iterdir())}
    weights = {id(text): each for text, each in held_out_weights([text for texts in sets.values() for text in texts])}
    for name, texts in sets.items():
        pairs: list[GoldPair] = [pair for text in texts for pair in text.pairs]
        errors = []
        for dictionary in (None, freedict(*texts[0].languages)):
            lines = [
                [(link.source, link.target) for link in links]
                for text in texts
                for links in align_words(
                    [pair.source for pair in text.pairs],
                    [pair.target for pair in text.pairs],
                    text.languages,
                    dictionary=dictionary,
                    vectors=False,
                    weights=weights[id(text)],
                )
            ]
            errors.append(error_rate(pairs, lines))
        print(f"{name:17}{'words':12}{'AER':10}{errors[0]:9.1f}{errors[1]:9.1f}", flush=True)


def main() -> None:
    sets = held_out_cases()
    compare_methods(sets)
    measure_paragraphs(sets)
    measure_dictionaries(sets)
    measure_word_dictionaries()


if __name__ == "__main__":
    main()
