"""The second stage: a small network scores each likely cell again, seeing both directions and the cell's neighbours.

Each direction of the CRF gives a word one link, so they agree only on one-to-one links. This stage adds the rest:
the parts of a compound, and the articles, prepositions and particles for which the other language has an ending.
"""

from dataclasses import dataclass

import numpy as np

from alignment.numeric.kernels import Floats, Ints
from alignment.numeric.network import Columns, Features
from alignment.words.corpus import Batch
from alignment.words.evidence import Evidence

MIN_POSTERIOR = 0.01  # a cell is scored if either direction gives it this much,
MIN_NEIGHBOUR = 0.3  # or if it is near a cell with this much agreed mass, and its word is mostly free
MAX_TAKEN = 0.9


@dataclass(frozen=True, slots=True)
class Candidates:
    cells: Ints  # of the batch
    features: Features


def candidates_of(evidence: Evidence, batch: Batch, posteriors: tuple[Floats, Floats]) -> Candidates:
    agreed = np.sqrt(posteriors[0] * posteriors[1])
    linked = [batch.total(agreed, side) for side in (0, 1)]
    # For each side, the agreed mass of the cell that has the word this many places further on that side.
    along = [
        {step: batch.shifted(agreed, *((0, step) if side else (step, 0))) for step in (-2, -1, 1, 2)} for side in (0, 1)
    ]
    is_candidate = np.maximum(*posteriors) >= MIN_POSTERIOR
    for side in (0, 1):
        is_free = batch.spread(linked[side] < MAX_TAKEN, side)
        is_candidate |= is_free & (sum(along[side].values()) >= MIN_NEIGHBOUR)
    cells = np.flatnonzero(is_candidate)

    pair, similarity, hmm = batch.pair[cells], evidence.similarity, evidence.hmm
    stem_links = np.maximum(hmm.stem_pair_links[pair] - hmm.cell_links[batch.cells][cells], 0)
    shared = {
        "agreed": agreed[cells],
        "agreed_log": np.log(agreed[cells] + 1e-3),
        "diagonal": (batch.shifted(agreed, -1, -1) + batch.shifted(agreed, 1, 1))[cells],
        "dice": evidence.dice[pair],
        "meaning": similarity.meaning[pair] if similarity.meaning is not None else 0.0,
        "spelling": np.maximum(similarity.spelling[pair] - 0.4, 0),
        "stems_linked_in_book": stem_links / (stem_links + 1),
        "relatives_linked_in_book": np.log1p(hmm.relatives[pair]),
    }
    sides = [
        _side_features(evidence, batch, cells, side, agreed[cells], linked[side])
        | {"posterior": posteriors[side][cells], "posterior_log": np.log(posteriors[side][cells] + 1e-3)}
        | {f"word_{step:+}_links_here": values[cells] for step, values in along[side].items()}
        for side in (0, 1)
    ]
    return Candidates(cells, Features.of(len(cells), shared, *sides))


def _side_features(
    evidence: Evidence, batch: Batch, cells: Ints, side: int, agreed: Floats, linked: Floats
) -> dict[str, Floats | float]:
    corpus, usage = evidence.corpus.sides[side], evidence.usage[side]
    tokens, words, lengths = batch.token[side][cells], batch.words[side], batch.lengths[:, side]
    positions, token_lengths = batch.positions(side), lengths.repeat(lengths)
    is_first, is_last = positions == 0, positions == token_lengths - 1
    # A mark or the edge of the line counts as a linked neighbour: it takes no word's place.
    taken = np.maximum(np.minimum(linked, 1), corpus.is_mark[words])
    first_token = corpus.text.starts[batch.windows.start]
    cohesion = usage.cohesion[first_token : first_token + len(words) + 1]
    by_token: Columns = {
        "previous_taken": np.where(is_first, 1, np.roll(taken, 1)),
        "next_taken": np.where(is_last, 1, np.roll(taken, -1)),
        "with_previous": cohesion[:-1],
        "with_next": cohesion[1:],
        "line_ratio_log": np.log((lengths + 2) / (batch.lengths[:, 1 - side] + 2)).repeat(lengths),
    }
    by_word = {
        "is_mark": corpus.is_mark,
        "frequency_log": usage.frequency_log,
        "length_log": usage.length_log,
        "leans_forward": usage.leans_forward,
        "usually_unlinked": evidence.hmm.stats[side].unlinked_share,
    }
    return {
        "linked_elsewhere": linked[tokens] - agreed,
        "model1_root": np.sqrt(evidence.model1[side][batch.pair[cells]]),
        **{name: np.asarray(values)[tokens] for name, values in by_token.items()},
        **{name: values[words[tokens]] for name, values in by_word.items()},
    }
