"""The gold bitexts, each with held-out weights and Debian's dictionary of its languages."""

from dataclasses import dataclass
from functools import cache
from pathlib import Path

from alignment import Dictionary, Link, align
from alignment.dictionaries import read_dictionary
from alignment.methods.request import MethodWeights
from alignment.training.crf.train import CachingEncoder
from alignment.training.crf_lbp import Examples, fit
from alignment.training.folds import split_into_folds
from alignment.training.gold import Gold
from alignment.training.scoring import Tally
from benchmarks.heldout import held_out

DICTD = Path("/usr/share/dictd")
FREEDICT_CODES = {"de": "deu", "en": "eng", "es": "spa", "fr": "fra"}


@dataclass(frozen=True)
class Case:
    gold: Gold
    weights: dict[str, MethodWeights]  # by method

    @property
    def dictionary(self) -> Dictionary | None:
        return freedict(self.gold.source.language, self.gold.target.language)

    def links(self, method: str, *, vectors: bool = True, dictionary: Dictionary | None = None) -> tuple[Link, ...]:
        gold = self.gold if method == "paragraphs" else self.gold.without_paragraphs()
        weights = self.weights.get(method)
        found = align(gold.source, gold.target, method=method, vectors=vectors, dictionary=dictionary, weights=weights)
        return found.links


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
    for case, weights in zip(cases, held_out_grid_weights([case.gold for case in cases]), strict=True):
        case.weights["crf-lbp"] = weights
    names = sorted({case.gold.set_name for case in cases})
    return {name: [case for case in cases if case.gold.set_name == name] for name in names}


def held_out_grid_weights(golds: list[Gold]) -> list[MethodWeights]:
    """For each bitext, weights of `crf-lbp` that were trained on the other folds."""
    encoder = CachingEncoder()
    examples = {id(gold): Examples.of(gold, encoder) for gold in golds}
    weights: dict[int, MethodWeights] = {}
    for training, testing in split_into_folds(golds):
        weights |= dict.fromkeys(map(id, testing), fit([examples[id(gold)] for gold in training]))
    return [weights[id(gold)] for gold in golds]


def tally(cases: list[Case], method: str, *, vectors: bool = True, with_dictionary: bool = False) -> Tally:
    total = Tally()
    for case in cases:
        dictionary = case.dictionary if with_dictionary else None
        total.add(case.gold.links, case.links(method, vectors=vectors, dictionary=dictionary))
    return total
