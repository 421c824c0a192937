"""Forward-backward and Viterbi for the word HMM and the word CRF, which are both linear chains.

Each word of one side is labelled with a position of the other side, or null. A null remembers the last position, so
that a jump is measured across unlinked words. The chain starts before the first position and ends after the last.
"""

from dataclasses import dataclass

import numpy as np

from alignment.numeric.kernels import Floats, Ints, kernel

MAX_LENGTH = 160  # tokens on a side; longer pairs are aligned in windows
ZERO_JUMP = MAX_LENGTH + 1  # the index of a jump of 0 in a jump table
JUMPS = np.arange(-ZERO_JUMP, ZERO_JUMP + 1)  # position minus previous position, for each place in a jump table
NULL = -1
TO_NULL, FROM_NULL, STAY_NULL = range(3)


@dataclass(frozen=True, slots=True)
class Potentials:
    """Non-negative factors for a run of sentence pairs."""

    lengths: Ints  # [sentence pair, side]
    side: int  # whose words are labelled: 0 source, 1 target
    cells: Floats  # [cell], each pair's by source position, then target position
    nulls: Floats  # [labelled word]
    jumps: Floats  # [JUMPS]
    switches: Floats  # [TO_NULL, FROM_NULL, STAY_NULL]


@dataclass(frozen=True, slots=True)
class Marginals:
    """How often each factor is expected to be used."""

    log_partition: float
    cells: Floats
    nulls: Floats
    jumps: Floats
    switches: Floats


def marginals(chain: Potentials) -> Marginals:
    return Marginals(
        *_forward_backward(chain.lengths, chain.side, chain.cells, chain.nulls, chain.jumps, chain.switches)
    )


def best_labels(chain: Potentials) -> Ints:
    """The Viterbi label of each word: a position, or NULL."""
    with np.errstate(divide="ignore"):
        scores = [np.log(part, dtype=np.float64) for part in (chain.cells, chain.nulls, chain.jumps, chain.switches)]
    return _viterbi(chain.lengths, chain.side, scores[0], scores[1], scores[2], scores[3])


@kernel
def _forward_backward(
    lengths: Ints, side: int, cells: Floats, nulls: Floats, jumps: Floats, switches: Floats
) -> tuple[float, Floats, Floats, Floats, Floats]:
    cell_use, null_use = np.empty_like(cells), np.empty_like(nulls)
    jump_use, switch_use = np.zeros(len(jumps)), np.zeros(3)
    to_null, from_null, stay_null = switches[TO_NULL], switches[FROM_NULL], switches[STAY_NULL]
    mirrored = jumps[::-1].copy()
    # Row t is the state after t words; column k is position k - 1.
    linked, unlinked = np.zeros((ZERO_JUMP, ZERO_JUMP + 1)), np.zeros((ZERO_JUMP, ZERO_JUMP + 1))
    scales, arriving, leaving = np.empty(ZERO_JUMP), np.empty(ZERO_JUMP), np.empty(ZERO_JUMP)
    after_linked, after_unlinked = np.empty(ZERO_JUMP), np.empty(ZERO_JUMP)
    log_partition, first_cell, first_word = 0.0, 0, 0
    for pair in range(len(lengths)):
        words, positions = lengths[pair, side], lengths[pair, 1 - side]
        word_step, position_step = (1, words) if side else (positions, 1)
        states = positions + 1
        linked[0, :states], linked[0, 0] = 0.0, 1.0
        for t in range(words):
            arriving[:positions] = 0.0
            for k in range(states):
                mass, ahead = linked[t, k] + unlinked[t, k] * from_null, jumps[ZERO_JUMP + 1 - k :]
                for j in range(positions):
                    arriving[j] += mass * ahead[j]
            for j in range(positions):
                linked[t + 1, j + 1] = arriving[j] * cells[first_cell + t * word_step + j * position_step]
            total = 0.0
            for k in range(states):
                unlinked[t + 1, k] = nulls[first_word + t] * (linked[t, k] * to_null + unlinked[t, k] * stay_null)
                total += linked[t + 1, k] + unlinked[t + 1, k]
            scales[t] = 1 / total
            for k in range(states):
                linked[t + 1, k] *= scales[t]
                unlinked[t + 1, k] *= scales[t]
            log_partition += np.log(total)

        total = 0.0
        for k in range(states):
            total += (linked[words, k] + unlinked[words, k] * from_null) * jumps[ZERO_JUMP + states - k]
        log_partition += np.log(total)
        for k in range(states):
            after_linked[k] = jumps[ZERO_JUMP + states - k] / total
            after_unlinked[k] = after_linked[k] * from_null
            jump_use[ZERO_JUMP + states - k] += (linked[words, k] + unlinked[words, k] * from_null) / total
            switch_use[FROM_NULL] += unlinked[words, k] * after_unlinked[k]

        for t in range(words - 1, -1, -1):
            leaving[:states] = 0.0
            for j in range(positions):
                cell = first_cell + t * word_step + j * position_step
                cell_use[cell] = linked[t + 1, j + 1] * after_linked[j + 1]
                arriving[j] = cells[cell] * after_linked[j + 1] * scales[t]
                mass, behind = arriving[j], mirrored[ZERO_JUMP - 1 - j :]
                for k in range(states):
                    leaving[k] += mass * behind[k]
            entered, stayed, left = 0.0, 0.0, 0.0
            for k in range(states):
                mass, used = linked[t, k] + unlinked[t, k] * from_null, jump_use[ZERO_JUMP + 1 - k :]
                for j in range(positions):
                    used[j] += mass * arriving[j]
                through_null = nulls[first_word + t] * after_unlinked[k] * scales[t]
                entered += linked[t, k] * to_null * through_null
                stayed += unlinked[t, k] * stay_null * through_null
                left += unlinked[t, k] * from_null * leaving[k]
                after_linked[k] = leaving[k] + to_null * through_null
                after_unlinked[k] = from_null * leaving[k] + stay_null * through_null
            null_use[first_word + t] = entered + stayed
            switch_use[TO_NULL] += entered
            switch_use[STAY_NULL] += stayed
            switch_use[FROM_NULL] += left
        first_cell += words * positions
        first_word += words
    return log_partition, cell_use, null_use, jump_use * jumps, switch_use


@kernel
def _viterbi(lengths: Ints, side: int, cells: Floats, nulls: Floats, jumps: Floats, switches: Floats) -> Ints:
    labels = np.empty(len(nulls), np.int32)
    first_cell, first_word = 0, 0
    for pair in range(len(lengths)):
        words, positions = lengths[pair, side], lengths[pair, 1 - side]
        word_step, position_step = (1, words) if side else (positions, 1)
        # The first `states` states are linked, the next as many unlinked, and the last one ends the chain.
        states = positions + 1
        best = np.full((words + 2, 2 * states + 1), -np.inf)
        came_from = np.zeros((words + 2, 2 * states + 1), np.int32)
        best[0, 0] = 0.0
        for t in range(words + 1):
            for state in range(2 * states):
                k, was_null = state % states, state >= states
                leaving = best[t, state] + (switches[FROM_NULL] if was_null else 0.0)
                for j in range(states):
                    if t == words:
                        score, new = leaving + jumps[ZERO_JUMP + states - k], 2 * states
                    elif j == positions:
                        switch = switches[STAY_NULL if was_null else TO_NULL]
                        score, new = best[t, state] + switch + nulls[first_word + t], states + k
                    else:
                        cell = cells[first_cell + t * word_step + j * position_step]
                        score, new = leaving + jumps[ZERO_JUMP + j + 1 - k] + cell, j + 1
                    if score > best[t + 1, new]:
                        best[t + 1, new], came_from[t + 1, new] = score, state
        state = 2 * states
        for t in range(words - 1, -1, -1):
            state = came_from[t + 2, state]
            labels[first_word + t] = state - 1 if state < states else NULL
        first_cell += words * positions
        first_word += words
    return labels
