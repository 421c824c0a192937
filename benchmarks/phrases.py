"""Phrases: against gold word links, on copies with a clause cut, and on Madame Bovary from its raw files."""

import json
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from random import Random

from alignment import Phrase, Text, align
from alignment.phrases.aligner import examine, in_tokens, phrases_from, raw_lines, tokenised_lines
from alignment.phrases.evidence import gather_evidence
from alignment.phrases.sides import read_side
from alignment.phrases.weights import PhraseWeights, shipped_weights
from alignment.training.phrases.examples import examples_from
from alignment.training.phrases.train import fit
from alignment.training.words.gold import GoldPair, GoldText, read_gold
from alignment.words import WordWeights
from alignment.words.linking import link_words
from benchmarks.data import SHARED
from benchmarks.phrase_copies import cut_clause, orphaned_words
from benchmarks.word_sets import TRAINING_SETS, book_for, held_out_word_weights
from ebooks import read_path

SETS = ("words/tales-fr-en", "more-words/news-zh-en", "more-words/kyoto-ja-en", "more-words/xlwa-en-hu")
ORPHAN_SETS = SETS[:2]
FOLDS, SEEDS = 4, 2
LONG = 25  # words


@dataclass(frozen=True)
class HeldOut:
    """Word weights that did not see a text, and for each fold, phrase weights that did not see its quarter of any."""

    words: dict[str, WordWeights]
    phrases: list[PhraseWeights]

    @classmethod
    def train(cls) -> "HeldOut":
        texts = [text for name in TRAINING_SETS for text in read_gold(SHARED / "gold" / name)]
        examples = list(examples_from([*texts, *read_gold(SHARED / "gold/sentences")]))
        sizes = {text.name: len(text.pairs) for text in texts}
        folds = [[each.without(quarter(sizes.get(each.text, 0), n)) for each in examples] for n in range(FOLDS)]
        return cls(
            {name: WordWeights.read(path) for name, path in held_out_word_weights().items()}, list(map(fit, folds))
        )

    def phrases_of(self, text: GoldText, pairs: Sequence[GoldPair], book: Sequence[GoldPair]) -> list[list[Phrase]]:
        every = [*pairs, *book]
        source = tokenised_lines([pair.source for pair in every], text.languages[0])
        target = tokenised_lines([pair.target for pair in every], text.languages[1])
        _, evidence = examine(source, target, weights=self.words.get(text.name))
        assert evidence
        by_fold = [in_tokens(phrases_from(evidence, each, strays=False), (source, target)) for each in self.phrases]
        return [by_fold[fold][line] for fold in range(FOLDS) for line in quarter(len(pairs), fold)]


def quarter(count: int, fold: int) -> range:
    return range(count * fold // FOLDS, count * (fold + 1) // FOLDS)


def score_cuts(name: str, held_out: HeldOut) -> None:
    texts = read_gold(SHARED / "gold" / name)
    with tempfile.TemporaryDirectory(prefix="enface-bench-") as folder:
        for text in texts:
            lines = (
                " ".join(f"{p.source.start}-{p.source.stop}:{p.target.start}-{p.target.stop}" for p in phrases) + "\n"
                for phrases in held_out.phrases_of(text, text.pairs, book_for(name, text))
            )
            Path(folder, f"{text.name}.txt").write_text("".join(lines))
        scorer = [sys.executable, str(SHARED / "tools/phrases"), str(SHARED / "gold" / name), folder, "--json"]
        scores = json.loads(subprocess.check_output(scorer))["pooled"]
    print(f"{name:<26}", *(f"{measure} {value:5.1f} " for measure, value in scores.items()), flush=True)


def score_orphans(name: str, held_out: HeldOut) -> None:
    """Clauses that the translator really left out are not marked in the gold, and count as errors."""
    right = found = wanted = 0
    for text in read_gold(SHARED / "gold" / name):
        for seed in range(SEEDS):
            rng = Random(seed)
            pairs, orphans = zip(*(cut_clause(pair, rng) for pair in text.pairs), strict=True)
            phrases = held_out.phrases_of(text, pairs, book_for(name, text))
            for gold, words in zip(orphans, map(orphaned_words, pairs, phrases), strict=True):
                right, found, wanted = right + len(gold & words), found + len(words), wanted + len(gold)
    precision, recall, f = 100 * right / found, 100 * right / wanted, 200 * right / (found + wanted)
    print(f"{name:<26} orphaned words: precision {precision:.1f}, recall {recall:.1f}, F {f:.1f}", flush=True)


def measure_novel() -> None:
    documents = [read_path(SHARED / "books/madame-bovary" / name) for name in ("fr.txt", "en.txt")]
    source, target = (Text([each.text for each in book.sentences()], book.language) for book in documents)
    links = align(source, target).links
    pairs = [
        (" ".join(source.sentences[i] for i in x.source), " ".join(target.sentences[j] for j in x.target))
        for x in links
    ]
    examine(*(raw_lines(side[:50], "und") for side in zip(*pairs, strict=True)))  # loads the kernels

    started = time.perf_counter()
    lines = [
        raw_lines(side, text.language) for side, text in zip(zip(*pairs, strict=True), (source, target), strict=True)
    ]
    tokens = [side.tokens() for side in lines]
    _, posteriors = link_words(tokens[0], tokens[1], (source.language, target.language))
    linked = time.perf_counter()
    evidence = gather_evidence((read_side(lines[0], tokens[0]), read_side(lines[1], tokens[1])), posteriors)
    phrases = phrases_from(evidence, shipped_weights(), strays=True)
    added = (time.perf_counter() - linked) / (linked - started)

    sizes = [
        (
            len(pair[0][p.source.start : p.source.stop].split()),
            len(pairs[n + p.stray][1][p.target.start : p.target.stop].split()),
        )
        for n, pair in enumerate(pairs)
        if all(pair)
        for p in phrases[n]
    ]
    total = sum(map(sum, sizes))
    long, alone = (
        100 * sum(sum(size) for size in sizes if test(size)) / total
        for test in (lambda s: max(s) > LONG, lambda s: not min(s))
    )
    print(f"Madame Bovary: {long:.1f}% of paired words in phrases of over {LONG}, {alone:.2f}% without a counterpart.")
    print(f"Phrases add {added:.2f} to the {linked - started:.1f} s that the word aligner takes.")


def main() -> None:
    measure_novel()
    held_out = HeldOut.train()
    for name in SETS:
        score_cuts(name, held_out)
    for name in ORPHAN_SETS:
        score_orphans(name, held_out)


if __name__ == "__main__":
    main()
