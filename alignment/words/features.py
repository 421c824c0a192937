"""The CRF's features, by name. None names a word or a language, so one set of weights serves every pair.

"Own" is the side whose words are being labelled, "other" the side whose positions are the labels.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product
from typing import Any

import numpy as np
from numpy.typing import NDArray

from alignment.numeric.kernels import Floats, Ints
from alignment.words.chain import JUMPS, Marginals, marginals
from alignment.words.corpus import Batch, CorpusSide
from alignment.words.evidence import Evidence
from alignment.words.similarity import AFFIX
from alignment.words.usage import SHORT_TEXT

NamedValues = dict[str, NDArray[Any]]
FeatureStream = Iterator[tuple[str, NDArray[Any]]]

# Word classes by frequency stand in for parts of speech.
CLASSES = ("rare", "common", "function", "mark")
CLASS_BORDERS = (1 / 3000, 1 / 300)  # shares of the text
SWITCHES = ("to_null", "from_null", "stay_null")


@dataclass(frozen=True, slots=True)
class ChainFeatures:
    lengths: Ints
    side: int
    cells: NamedValues  # [cell]
    nulls: NamedValues  # [labelled word]
    jumps: NamedValues  # [JUMPS]


@dataclass(frozen=True, slots=True)
class Direction:
    """The unsupervised models' estimates for one side's words in a batch."""

    lexicon: Floats  # [cell], as the HMM has it
    hmm: Marginals
    model1: Floats  # [cell]
    usually_unlinked: Floats  # [token]
    classes: NDArray[np.int8]  # [token]


def features_of(evidence: Evidence, batch: Batch) -> list[ChainFeatures]:
    """The features of each side's chain."""
    directions = [
        Direction(
            lexicon=chain.cells,
            hmm=marginals(chain),
            model1=evidence.model1[side].take(batch.pair),
            usually_unlinked=evidence.hmm.stats[side].unlinked_share[batch.words[side]],
            classes=_classes(evidence.corpus.sides[side], batch.words[side]),
        )
        for side, chain in enumerate(evidence.hmm.chains(batch))
    ]
    agreed = np.sqrt(directions[0].hmm.cells * directions[1].hmm.cells)
    shared = dict(_spelling(evidence, batch)) | dict(_agreement(evidence, batch, agreed))
    shared |= dict(_association(evidence, batch))
    competition = [dict(_competition(batch, side, directions[side], shared)) for side in (0, 1)]
    sides = []
    for side, other in (0, 1), (1, 0):
        cells = shared | dict(_context(batch, side, directions, agreed))
        cells |= {f"own_{name}": values for name, values in competition[side].items()}
        cells |= {f"other_{name}": values for name, values in competition[other].items()}
        nulls = dict(_null(batch, side, directions[side], shared))
        sides.append(ChainFeatures(batch.lengths, side, cells, nulls, _jumps(evidence.hmm.stats[side].jumps)))
    return sides


def _association(evidence: Evidence, batch: Batch) -> FeatureStream:
    dice = evidence.dice.take(batch.pair)
    distance = np.abs(np.subtract(*(batch.spread(_relative_positions(batch, side), side) for side in (0, 1))))
    yield "dice", dice
    yield "relative_position", distance
    yield "relative_position_by_dice", distance * dice
    if evidence.similarity.meaning is not None:
        meaning = evidence.similarity.meaning.take(batch.pair)
        yield "meaning", meaning
        yield "meaning_squared", meaning * np.abs(meaning)


def _competition(batch: Batch, side: int, direction: Direction, shared: NamedValues) -> FeatureStream:
    """Features that compare a cell with the other cells of the same word on this side."""
    yield "hmm_link", direction.hmm.cells
    yield "hmm_link_log", np.log(direction.hmm.cells + 1e-4)
    yield "hmm_lexicon_log", np.log(direction.lexicon)
    yield "linked_elsewhere", batch.spread(batch.total(shared["hmm_agreed"], side), side) - shared["hmm_agreed"]
    yield "model1", direction.model1
    yield "model1_share", batch.share(direction.model1, side)
    yield "relative_position_by_model1", shared["relative_position"] * direction.model1
    yield "dice_share", batch.share(shared["dice"], side)
    for name, scores in _scores(direction, shared):
        yield f"{name}_best", scores >= batch.spread(batch.peak(scores, side), side)


def _context(batch: Batch, side: int, directions: list[Direction], agreed: Floats) -> FeatureStream:
    own, other = directions[side], directions[1 - side]
    yield "other_hmm_unlinked", batch.spread(other.hmm.nulls, 1 - side)
    yield "other_usually_unlinked", batch.spread(other.usually_unlinked, 1 - side)
    class_pair = batch.spread(own.classes * len(CLASSES), side) + batch.spread(other.classes, 1 - side)
    for number, names in enumerate(product(CLASSES, CLASSES)):
        yield "_to_".join(names), class_pair == number
    for step, name in (-1, "previous"), (1, "next"):
        yield f"{name}_word_links_here", batch.shifted(agreed, *((0, step) if side else (step, 0)))


def _null(batch: Batch, side: int, direction: Direction, shared: NamedValues) -> FeatureStream:
    lengths = batch.lengths[:, side]
    yield "hmm_unlinked", direction.hmm.nulls
    yield "hmm_unlinked_log", np.log(direction.hmm.nulls + 1e-4)
    yield "hmm_agreed", batch.total(shared["hmm_agreed"], side)
    yield "usually_unlinked", direction.usually_unlinked
    yield "length_ratio_log", np.log(lengths / batch.lengths[:, 1 - side]).repeat(lengths)
    yield "model1_sum", batch.total(direction.model1, side)
    yield "dice_sum_log", np.log1p(batch.total(shared["dice"], side))
    for name, scores in _scores(direction, shared):
        yield f"{name}_max", batch.peak(scores, side)
    for number, name in enumerate(CLASSES):
        yield name, direction.classes == number


def _scores(direction: Direction, shared: NamedValues) -> FeatureStream:
    yield "model1", direction.model1
    yield from ((name, shared[name]) for name in ("dice", "meaning") if name in shared)


def _classes(side: CorpusSide, words: Ints) -> NDArray[np.int8]:
    shares = (side.counts[words] - 1) / (len(side.text.words) + SHORT_TEXT)
    return np.where(side.is_mark[words], CLASSES.index("mark"), np.digitize(shares, CLASS_BORDERS)).astype(np.int8)


def _relative_positions(batch: Batch, side: int) -> Floats:
    lengths = batch.lengths[:, side]
    return ((batch.positions(side) + 0.5) / lengths.repeat(lengths)).astype(np.float32)


def _spelling(evidence: Evidence, batch: Batch) -> FeatureStream:
    def both(part: str) -> list[NDArray[Any]]:
        spellings = evidence.similarity.spellings
        return [batch.spread(getattr(spellings[side], part)[batch.words[side]], side) for side in (0, 1)]

    spelling = evidence.similarity.spelling.take(batch.pair)
    yield "edit_similarity", spelling
    yield "edit_similarity_over_half", np.maximum(spelling - 0.5, 0)
    yield "same_spelling", spelling == 1
    yield "listed", evidence.similarity.listed.take(batch.pair)
    for part in "consonants", "prefix", "suffix":
        yield f"same_{part}", np.equal(*both(part))
    source, target = both("length")
    yield "length_difference", np.minimum(np.abs(source - target), 10) / 10
    yield "both_short", np.maximum(source, target) <= AFFIX


def _agreement(evidence: Evidence, batch: Batch, agreed: Floats) -> FeatureStream:
    yield "hmm_agreed", agreed
    yield "hmm_agreed_before", batch.shifted(agreed, -1, -1)
    yield "hmm_agreed_after", batch.shifted(agreed, 1, 1)
    yield "hmm_agreed_crossing", batch.shifted(agreed, 1, -1) + batch.shifted(agreed, -1, 1)
    for name, links in zip(("words", "stems"), evidence.hmm.links_elsewhere(batch), strict=True):
        yield f"{name}_linked_in_book", links / (links + 1)


def _jumps(in_book: Floats) -> NamedValues:
    width = np.abs(JUMPS - 1)
    named: NamedValues = {f"by_{jump}": np.equal(JUMPS, jump) for jump in (-1, 0, 1, 2)}
    # The gold data has only one pair of languages, so how much words are reordered is learnt from the book.
    return named | {"width": width / 20, "backward": JUMPS < 0, "in_book_log": np.log(in_book)}
