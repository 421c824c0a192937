"""The CRF's features, by name. None names a word or a language, so one set of weights serves every pair.

"Own" is the side whose words are being labelled, "other" the side whose positions are the labels.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from alignment.kernels import Floats, Ints
from alignment.words.chain import JUMPS, marginals
from alignment.words.corpus import Batch, Side
from alignment.words.evidence import Evidence
from alignment.words.likeness import AFFIX

Named = dict[str, NDArray[Any]]

# Word classes by frequency stand in for parts of speech.
CLASSES = ("rare", "common", "function", "mark")
CLASS_BORDERS = (1 / 3000, 1 / 300)  # shares of the text
SHORT_TEXT = 3000  # added to a text's length, so that not every word of a short one counts as common
SWITCHES = ("to_null", "from_null", "stay_null")


@dataclass(frozen=True, slots=True)
class Features:
    lengths: Ints
    side: int
    cells: Named  # [cell]
    nulls: Named  # [labelled word]
    jumps: Named  # [JUMPS]


def features_of(evidence: Evidence, batch: Batch) -> list[Features]:
    """The features of each side's chain."""
    chains = evidence.hmm.chains(batch)
    found = [marginals(chain) for chain in chains]
    agreed = np.sqrt(found[0].cells * found[1].cells)
    classes = [_classes(evidence.corpus.sides[side], batch.words[side]) for side in (0, 1)]
    places = [_relative_positions(batch, side) for side in (0, 1)]
    distance = np.abs(batch.spread(places[0], 0) - batch.spread(places[1], 1))
    dice = evidence.dice.take(batch.pair)
    model1 = [table.take(batch.pair) for table in evidence.model1]
    shared = dict(_spelling(evidence, batch)) | dict(_agreement(evidence, batch, agreed))
    shared |= {"relative_position": distance, "relative_position_by_dice": distance * dice}
    rivalled = {"dice": dice}
    if evidence.likeness.meaning is not None:
        rivalled["meaning"] = meaning = evidence.likeness.meaning.take(batch.pair)
        shared["meaning_squared"] = meaning * np.abs(meaning)
    of_either = [
        {
            "hmm_link": found[side].cells,
            "hmm_link_log": np.log(found[side].cells + 1e-4),
            "hmm_lexicon_log": np.log(chains[side].cells),
            "hmm_unlinked": batch.spread(found[side].nulls, side),
            "linked_elsewhere": batch.spread(batch.total(agreed, side), side) - agreed,
            "usually_unlinked": batch.spread(evidence.hmm.usage[side].unlinked_share[batch.words[side]], side),
            "model1": model1[side],
            "model1_share": batch.share(model1[side], side),
            "model1_best": model1[side] >= batch.spread(batch.peak(model1[side], side), side),
            "relative_position_by_model1": distance * model1[side],
            "dice_share": batch.share(dice, side),
        }
        | {f"{name}_best": cells >= batch.spread(batch.peak(cells, side), side) for name, cells in rivalled.items()}
        for side in (0, 1)
    ]

    sides = []
    for side, other in (0, 1), (1, 0):
        cells = shared | rivalled
        cells |= {f"own_{name}": values for name, values in of_either[side].items()}
        cells |= {f"other_{name}": values for name, values in of_either[other].items()}
        # The same for every position of a word, so they belong among its null's features.
        del cells["own_hmm_unlinked"], cells["own_usually_unlinked"]
        class_pair = batch.spread(classes[side] * len(CLASSES), side) + batch.spread(classes[other], other)
        for number, name in enumerate(f"{own}_to_{to}" for own in CLASSES for to in CLASSES):
            cells[name] = class_pair == number
        for step, name in (-1, "previous"), (1, "next"):
            cells[f"{name}_word_links_here"] = batch.shifted(agreed, *((0, step) if side else (step, 0)))
        nulls: Named = {
            "hmm_unlinked": found[side].nulls,
            "hmm_unlinked_log": np.log(found[side].nulls + 1e-4),
            "hmm_agreed": batch.total(agreed, side),
            "usually_unlinked": evidence.hmm.usage[side].unlinked_share[batch.words[side]],
            "length_ratio_log": np.log(batch.lengths[:, side] / batch.lengths[:, other]).repeat(batch.lengths[:, side]),
            "model1_sum": batch.total(model1[side], side),
            "model1_max": batch.peak(model1[side], side),
            "dice_sum_log": np.log1p(batch.total(dice, side)),
        }
        nulls |= {f"{name}_max": batch.peak(values, side) for name, values in rivalled.items()}
        nulls |= {name: classes[side] == number for number, name in enumerate(CLASSES)}
        sides.append(Features(batch.lengths, side, cells, nulls, _jumps(evidence.hmm.usage[side].jumps)))
    return sides


def _classes(side: Side, words: Ints) -> NDArray[np.int8]:
    shares = (side.counts[words] - 1) / (len(side.text.words) + SHORT_TEXT)
    return np.where(side.is_mark[words], CLASSES.index("mark"), np.digitize(shares, CLASS_BORDERS)).astype(np.int8)


def _relative_positions(batch: Batch, side: int) -> Floats:
    lengths = batch.lengths[:, side]
    return ((batch.positions(side) + 0.5) / lengths.repeat(lengths)).astype(np.float32)


def _spelling(evidence: Evidence, batch: Batch) -> Iterator[tuple[str, NDArray[Any]]]:
    def both(part: str) -> list[NDArray[Any]]:
        spellings = evidence.likeness.spellings
        return [batch.spread(getattr(spellings[side], part)[batch.words[side]], side) for side in (0, 1)]

    similarity = evidence.likeness.spelling.take(batch.pair)
    yield "edit_similarity", similarity
    yield "edit_similarity_over_half", np.maximum(similarity - 0.5, 0)
    yield "same_spelling", similarity == 1
    yield "listed", evidence.likeness.listed.take(batch.pair)
    for part in "consonants", "prefix", "suffix":
        yield f"same_{part}", np.equal(*both(part))
    source, target = both("length")
    yield "length_difference", np.minimum(np.abs(source - target), 10) / 10
    yield "both_short", np.maximum(source, target) <= AFFIX


def _agreement(evidence: Evidence, batch: Batch, agreed: Floats) -> Iterator[tuple[str, Floats]]:
    yield "hmm_agreed", agreed
    yield "hmm_agreed_before", batch.shifted(agreed, -1, -1)
    yield "hmm_agreed_after", batch.shifted(agreed, 1, 1)
    yield "hmm_agreed_crossing", batch.shifted(agreed, 1, -1) + batch.shifted(agreed, -1, 1)
    for name, links in zip(("words", "stems"), evidence.hmm.links_elsewhere(batch), strict=True):
        yield f"{name}_linked_in_book", links / (links + 1)


def _jumps(in_book: Floats) -> Named:
    width = np.abs(JUMPS - 1)
    named: Named = {f"by_{jump}": jump == JUMPS for jump in (-1, 0, 1, 2)}
    # How freely this pair of languages reorders is the book's to say: the gold data knows only one pair.
    return named | {"width": width / 20, "backward": JUMPS < 0, "in_book_log": np.log(in_book)}
