"""Gold texts turned into training examples, as they are and as harder language pairs would look."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from alignment.numeric.kernels import Floats
from alignment.text.encoder import Encoder
from alignment.training.words.gold import GoldPair, GoldText
from alignment.training.words.likelihood import Example
from alignment.training.words.simulators import DistantLanguageSimulator, InflectingLanguageSimulator
from alignment.words.chain import MAX_LENGTH
from alignment.words.corpus import Batch, Corpus, build_corpus
from alignment.words.evidence import Evidence, gather_evidence
from alignment.words.features import features_of
from alignment.words.similarity import Similarity, measure_similarity

ALONE = "alone"  # the condition of a text whose languages have no book


@dataclass(frozen=True, slots=True)
class LabelledText:
    """One gold text under one condition."""

    text: int  # its place among the gold texts
    condition: str
    examples: tuple[Example, Example]
    sure: Floats  # [cell]
    possible: Floats
    evidence: Evidence
    batch: Batch


def labelled_texts(texts: Sequence[GoldText], encoder: Encoder | None) -> Iterator[LabelledText]:
    """No feature sees a gold link, so cross-validation may share these between its folds."""
    for languages in sorted({(min(t.languages), max(t.languages)) for t in texts if t.has_word_links}):
        if encoder and not all(map(encoder.knows, languages)):
            continue
        group = {number: oriented for number, text in enumerate(texts) if (oriented := text.oriented(languages))}
        gold = {number: [p for p in text.pairs if _fits(p)] for number, text in group.items() if text.has_word_links}
        book = [pair for text in group.values() if not text.has_word_links for pair in text.pairs]
        yield from _label("book" if book else ALONE, gold, book, languages, encoder)
        if not book:
            continue
        # The other conditions take half of the pairs each.
        for number, pairs in gold.items():
            yield from _label("short", {number: pairs[::2]}, [], languages, encoder)
        every = [*book, *(pair for pairs in gold.values() for pair in pairs)]
        simulators: dict[str, Callable[[GoldPair], GoldPair]] = {
            "distant": DistantLanguageSimulator(every),
            "inflecting": InflectingLanguageSimulator(every),
        }
        for half, (condition, simulate) in enumerate(simulators.items()):
            changed = {
                number: list(filter(_fits, map(simulate, pairs[1 - half :: 2]))) for number, pairs in gold.items()
            }
            yield from _label(condition, changed, list(map(simulate, book[::2])), languages, encoder)


def _fits(pair: GoldPair) -> bool:
    return all(0 < len(words) <= MAX_LENGTH for words in (pair.source, pair.target))


def _label(
    condition: str,
    gold: dict[int, list[GoldPair]],
    book: list[GoldPair],
    languages: tuple[str, str],
    encoder: Encoder | None,
) -> Iterator[LabelledText]:
    pairs = [pair for pairs in gold.values() for pair in pairs]
    if not pairs:
        return
    corpus = build_corpus([pair.source for pair in pairs + book], [pair.target for pair in pairs + book], languages)
    similarity = measure_similarity(corpus, encoder, None)
    evidence = gather_evidence(corpus, _in_another_script(similarity, corpus) if condition == "distant" else similarity)
    first = 0
    for number, pairs in gold.items():
        if pairs:
            batch = corpus.batch(first, first + len(pairs))
            sure, possible = _cells(pairs, sure_only=True), _cells(pairs, sure_only=False)
            forward, backward = (
                Example.of(features, *_allowed(batch, features.side, sure, possible))
                for features in features_of(evidence, batch)
            )
            yield LabelledText(number, condition, (forward, backward), sure, possible, evidence, batch)
        first += len(pairs)


def _in_another_script(similarity: Similarity, corpus: Corpus) -> Similarity:
    marks = corpus.sides[0].is_mark[corpus.pairs.source]
    source, target = similarity.spellings
    sign = np.where(corpus.sides[1].is_mark, 1, -1)
    target = replace(
        target, consonants=target.consonants * sign, prefix=target.prefix * sign, suffix=target.suffix * sign
    )
    return Similarity(similarity.meaning, similarity.spelling * marks, similarity.listed * marks, (source, target))


def _cells(pairs: list[GoldPair], sure_only: bool) -> Floats:
    grids = [np.zeros((len(pair.source), len(pair.target)), np.float32) for pair in pairs]
    for grid, pair in zip(grids, pairs, strict=True):
        for cell in pair.sure if sure_only else pair.possible:
            grid[cell] = 1
    return np.concatenate([grid.ravel() for grid in grids])


def _allowed(batch: Batch, side: int, sure: Floats, possible: Floats) -> tuple[Floats, Floats]:
    """A word with sure links must take one of them; any other word may take a possible link, or none."""
    unsure = 1 - batch.peak(sure, side)
    return np.maximum(sure, possible * batch.spread(unsure, side)), unsure
