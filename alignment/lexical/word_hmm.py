"""Soft word links that take no notice of sentences, so that they can testify about where the borders belong.

A hidden Markov model reads one text token by token, and its state is a place in the other. A token either translates
a match, jumping there, or is unexplained, and then the place drifts on at the usual pace. Matches that keep their
order so support each other, and a stray match of a common word counts for little.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from alignment.lexical.matches import TRUST, Matches
from alignment.numeric.kernels import Floats, Ints, in_parallel, kernel
from alignment.search.lattice import Edges
from alignment.text.bitext import Bitext
from alignment.text.punctuation import Pause

REACH = 32  # tokens either way from the draft's path
WIDTH = 2 * REACH
DRIFTS = 4  # an unexplained token moves the place by fewer tokens than this
NEAR_DECAY, FAR_DECAY, FAR_SHARE = 0.5, 0.88, 0.25  # of a jump's chance, per token from the next place
RESTART = 0.01  # the chance, at each token, of taking up the draft's path again, as after a cut
RESTART_REACH = 12.0
MATCH_WEIGHT = 0.5
PAUSE_BONUS = 1.5  # a pause tends to face a pause, and a strong one a strong one
_BLOCK, _OVERLAP = 8000, 100  # tokens; reading in blocks bounds the memory
_STRONG = int(Pause.STRONG)


class _Moves(NamedTuple):
    jumps: Floats  # [WIDTH + origin - destination]
    drifts: Floats  # [distance]
    restarts: Floats  # [place]


class _Reading(NamedTuple):
    """Both sides' tokens in the bitext's numbering. A place is an offset from the token's `lowest`."""

    lowest: Ints  # [token] the first token of the other side that is within reach
    known: Floats  # [token]
    pauses: Ints  # [token + REACH], padded at both ends
    rows: Ints  # [token + 1] first entry of `order`
    order: Ints  # the matches by token, as 2 * match + side
    sentence_ended: Ints  # [token] the sentence that it ends, or -1


class _Span(NamedTuple):
    """Tokens of one side. Those outside the kept ones are read only for their context."""

    first: int
    first_kept: int
    stop_kept: int
    stop: int


class _Forward(NamedTuple):
    places: Floats  # [token, place], each row scaled to sum to one
    scales: Floats  # [token]
    arrivals: Floats  # [entry] the mass that jumps to each match


@dataclass(frozen=True)
class Tracks:
    masses: Floats  # [match] the chance that its two tokens translate each other
    lowest: Ints  # [sentence] the token that `reached` starts from
    reached: Floats  # [sentence, place + 1] the chance that the other side has not passed there when the sentence ends

    def ends_before(self, sentences: Ints, tokens: Ints) -> Floats:
        """The chance that each sentence ends where the other side has yet to come to that token."""
        chances: Floats = self.reached[sentences, (tokens - self.lowest[sentences]).clip(0, WIDTH)]
        return chances


def track(bitext: Bitext, known: Floats, matches: Matches, path: Edges) -> Tracks:
    corner = np.array([0, bitext.split])
    first, stop = bitext.starts[path.starts + corner], bitext.starts[path.stops + corner]
    corners, paired = np.concatenate([first, stop[-1:]]), (stop - first)[path.is_pair].sum(axis=0) + 20
    sides = [range(corners[0, side], corners[-1, side]) for side in (0, 1)]
    centres = [np.interp(np.array(sides[side]) + 0.5, corners[:, side], corners[:, 1 - side]) for side in (0, 1)]

    worded = np.flatnonzero(np.diff(bitext.starts))
    ended = np.full(len(known), -1, np.int32)
    ended[bitext.starts[worded + 1] - 1] = worded
    reading = _Reading(
        np.concatenate(centres).astype(np.int32) - REACH,
        known.astype(np.float32),
        np.pad(np.where(ended >= 0, np.int8(_STRONG), bitext.pauses), REACH),
        *_by_token(matches.tokens.ravel(), len(known)),
        ended,
    )
    moves = [_moves(paired[1 - side] / paired[side]) for side in (0, 1)]
    chances, places = np.zeros_like(matches.ratios), np.zeros((len(bitext.traits), WIDTH + 1), np.float32)

    def read(block: tuple[int, int]) -> None:
        side, start = block
        stop = min(start + _BLOCK, sides[side].stop)
        span = _Span(max(start - _OVERLAP, sides[side].start), start, stop, min(stop + _OVERLAP, sides[side].stop))
        passed = _forward(reading, matches, moves[side], span.first, span.stop)
        _backward(reading, matches, moves[side], span, passed, chances, places)

    in_parallel(read, ((side, start) for side in (0, 1) for start in sides[side][::_BLOCK]))
    # A sentence without words ends where the one before it did.
    before = np.maximum.accumulate(np.where(np.diff(bitext.starts) > 0, np.arange(len(places)), 0))
    lowest = np.append(0, reading.lowest)[bitext.starts[before + 1]]
    return Tracks(np.sqrt(chances[:, 0] * chances[:, 1], dtype=np.float64), lowest, places.cumsum(axis=1)[before])


def _moves(pace: float) -> _Moves:
    """`pace` is the other side's tokens per token."""
    distances = np.abs(np.arange(2 * WIDTH) - WIDTH + 1)
    near, far = ((1 - decay) / (1 + decay) * decay**distances for decay in (NEAR_DECAY, FAR_DECAY))
    drifts = np.exp(-0.5 * ((np.arange(DRIFTS) - min(pace, DRIFTS)) / 0.9) ** 2)
    restarts = 1 / (1 + ((np.arange(WIDTH) - REACH) / RESTART_REACH) ** 2)
    jumps = MATCH_WEIGHT * ((1 - FAR_SHARE) * near + FAR_SHARE * far)
    parts = jumps, drifts / drifts.sum(), RESTART * restarts / restarts.sum()
    return _Moves(*(part.astype(np.float32) for part in parts))


@kernel
def _by_token(tokens: Ints, count: int) -> tuple[Ints, Ints]:
    rows, order = np.zeros(count + 2, np.int32), np.empty(len(tokens), np.int32)
    for token in tokens:
        rows[token + 2] += 1
    for token in range(count):
        rows[token + 2] += rows[token + 1]
    for entry in range(len(tokens)):
        order[rows[tokens[entry] + 1]] = entry
        rows[tokens[entry] + 1] += 1
    return rows[:-1], order


@kernel
def _face_pauses(reading: _Reading, token: int, chances: Floats) -> None:
    pause, first = reading.pauses[REACH + token], REACH + reading.lowest[token]
    for place in range(WIDTH):
        chances[place] *= 1 + PAUSE_BONUS * min(pause, reading.pauses[first + place])


@kernel
def _forward(reading: _Reading, matches: Matches, moves: _Moves, first: int, stop: int) -> _Forward:
    lowest, known, pauses, rows, order, _ = reading
    tokens, ratios = matches.tokens, matches.ratios
    jumps, drifts, restarts = moves
    forward, scales = np.empty((stop - first, WIDTH), np.float32), np.empty(stop - first, np.float32)
    arrivals = np.zeros(rows[stop] - rows[first], np.float32)
    before, stay = np.zeros(WIDTH + 2 * DRIFTS, np.float32), np.float32(1 - RESTART)
    for token in range(first, stop):
        row, shift = token - first, lowest[token] - lowest[token - 1] if token > first else WIDTH
        for place in range(WIDTH):
            before[DRIFTS + place] = restarts[place]
        for place in range(WIDTH - shift):
            before[DRIFTS + place] += stay * forward[row - 1, place + shift]
        unexplained = np.float32(1 - TRUST * known[token])
        for place in range(WIDTH):
            total = np.float32(0)
            for distance in range(DRIFTS):
                total += drifts[distance] * before[DRIFTS + place - distance]
            forward[row, place] = unexplained * total
        for entry in range(rows[token], rows[token + 1]):
            match, side = order[entry] >> 1, order[entry] & 1
            place = tokens[match, 1 - side] - lowest[token]
            if 0 <= place < WIDTH:
                total = np.float32(0)
                for origin in range(WIDTH):
                    total += before[DRIFTS + origin] * jumps[WIDTH - place + origin]
                arrivals[entry - rows[first]] = total * ratios[match, side]
                forward[row, place] += total * ratios[match, side]
        if pauses[REACH + token]:
            _face_pauses(reading, token, forward[row])
        total = np.float32(0)
        for place in range(WIDTH):
            total += forward[row, place]
        scales[row] = 1 / total
        for place in range(WIDTH):
            forward[row, place] *= scales[row]
    return _Forward(forward, scales, arrivals)


@kernel
def _backward(
    reading: _Reading, matches: Matches, moves: _Moves, span: _Span, passed: _Forward, chances: Floats, places: Floats
) -> None:
    """Fills [match, side] `chances` and [sentence, 1 + place] `places`."""
    lowest, known, pauses, rows, order, ended = reading
    tokens, ratios = matches.tokens, matches.ratios
    jumps, drifts, restarts = moves
    first, (forward, scales, arrivals), stay = span.first, passed, np.float32(1 - RESTART)
    after, onward = np.zeros(WIDTH + DRIFTS, np.float32), np.empty(WIDTH, np.float32)
    for place in range(WIDTH):
        after[place] = 1
    for token in range(span.stop - 1, span.first_kept - 1, -1):
        row, total = token - first, np.float32(0)
        for place in range(WIDTH):
            total += forward[row, place] * after[place]
        if token < span.stop_kept and ended[token] >= 0:
            for place in range(WIDTH):
                places[ended[token], 1 + place] = forward[row, place] * after[place] / total
        scale = scales[row] / total
        for place in range(WIDTH):
            after[place] *= scale
        if pauses[REACH + token]:
            _face_pauses(reading, token, after)
        unexplained = np.float32(1 - TRUST * known[token])
        for place in range(WIDTH):
            total = np.float32(0)
            for distance in range(DRIFTS):
                total += drifts[distance] * after[place + distance]
            onward[place] = unexplained * total
        for entry in range(rows[token], rows[token + 1]):
            match, side = order[entry] >> 1, order[entry] & 1
            place = tokens[match, 1 - side] - lowest[token]
            if 0 <= place < WIDTH:
                if token < span.stop_kept:
                    chances[match, side] = arrivals[entry - rows[first]] * after[place]
                weight = ratios[match, side] * after[place]
                for origin in range(WIDTH):
                    onward[origin] += weight * jumps[WIDTH - place + origin]
        total = np.float32(0)
        for place in range(WIDTH):
            total += restarts[place] * onward[place]
        for place in range(WIDTH):
            after[place] = total
        shift = lowest[token] - lowest[token - 1] if token > first else WIDTH
        for place in range(WIDTH - shift):
            after[place + shift] += stay * onward[place]
