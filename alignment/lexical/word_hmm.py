"""A word-alignment HMM that ignores sentence breaks, so that its word links are evidence about where links end.

The model reads one text token by token. Its state, a "place", is a token of the other text near the draft's path.
Either the token translates one of its matches and the state jumps there, or it is unexplained and the state drifts
forward at the usual pace. So matches that keep their order support each other, and a stray match of a common word
counts for little.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from alignment.lexical.matches import TRUST, Matches
from alignment.numeric.kernels import Floats, Ints, counting_sort, in_parallel, kernel
from alignment.search.lattice import Edges
from alignment.text.bitext import Bitext
from alignment.text.punctuation import Pause

REACH = 32  # tokens either way from the draft's path
WIDTH = 2 * REACH
DRIFTS = 4  # an unexplained token moves the place by fewer tokens than this
NEAR_DECAY, FAR_DECAY, FAR_SHARE = 0.5, 0.88, 0.25  # of a jump's probability, per token from the next place
RESTART = 0.01  # the probability, at each token, of returning to the draft's path, as after a cut
RESTART_REACH = 12.0  # tokens; the width of the Cauchy curve around that path
MATCH_WEIGHT = 0.5  # of translating a match, against drifting
DRIFT_DEVIATION = 0.9  # tokens, around the usual pace
PACE_SMOOTHING = 20  # tokens added to both sides, so that a short text has a pace near 1
PAUSE_BONUS = 1.5  # a pause tends to face a pause, and a strong one a strong one
_BLOCK, _OVERLAP = 8000, 100  # tokens; working in blocks bounds the memory
_STRONG = int(Pause.STRONG)


class _Transitions(NamedTuple):
    jumps: Floats  # [WIDTH + origin - destination]
    drifts: Floats  # [distance]
    restarts: Floats  # [place]


class _Tokens(NamedTuple):
    """Both sides' tokens in the bitext's numbering. A place counts tokens from the token's `lowest`."""

    lowest: Ints  # [token] the first token of the other side that is within reach
    known: Floats  # [token]
    pauses: Ints  # [token + REACH], padded at both ends
    rows: Ints  # [token + 1] first entry of `order`
    order: Ints  # the matches by token, as 2 * match + side
    sentence_ended: Ints  # [token] the sentence that it ends, or -1


class _Block(NamedTuple):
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
class WordPosteriors:
    links: Floats  # [match] the probability that its two tokens translate each other
    lowest: Ints  # [sentence] the token that `reached` starts from
    reached: Floats  # [sentence, place + 1] P(the other side has not passed there when the sentence ends)

    def ends_before(self, sentences: Ints, tokens: Ints) -> Floats:
        """The probability that the other side has not yet reached each token when each sentence ends."""
        posteriors: Floats = self.reached[sentences, (tokens - self.lowest[sentences]).clip(0, WIDTH)]
        return posteriors


def word_posteriors(bitext: Bitext, known: Floats, matches: Matches, path: Edges) -> WordPosteriors:
    """Runs forward-backward in both directions along the draft's `path`, and takes the geometric mean of the two."""
    corner = np.array([0, bitext.split])
    first, stop = bitext.starts[path.starts + corner], bitext.starts[path.stops + corner]
    corners, paired = np.concatenate([first, stop[-1:]]), (stop - first)[path.is_pair].sum(axis=0) + PACE_SMOOTHING
    sides = [range(corners[0, side], corners[-1, side]) for side in (0, 1)]
    centres = [np.interp(np.array(sides[side]) + 0.5, corners[:, side], corners[:, 1 - side]) for side in (0, 1)]

    worded = np.flatnonzero(np.diff(bitext.starts))
    ended = np.full(len(known), -1, np.int32)
    ended[bitext.starts[worded + 1] - 1] = worded
    text = _Tokens(
        np.concatenate(centres).astype(np.int32) - REACH,
        known.astype(np.float32),
        np.pad(np.where(ended >= 0, np.int8(_STRONG), bitext.pauses), REACH),
        *counting_sort(matches.tokens.ravel(), len(known)),
        ended,
    )
    transitions = [_transitions(paired[1 - side] / paired[side]) for side in (0, 1)]
    posteriors, places = np.zeros_like(matches.ratios), np.zeros((len(bitext.traits), WIDTH + 1), np.float32)

    def run_block(block: tuple[int, int]) -> None:
        side, start = block
        stop = min(start + _BLOCK, sides[side].stop)
        span = _Block(max(start - _OVERLAP, sides[side].start), start, stop, min(stop + _OVERLAP, sides[side].stop))
        forward_pass = _forward(text, matches, transitions[side], span.first, span.stop)
        _backward(text, matches, transitions[side], span, forward_pass, posteriors, places)

    in_parallel(run_block, ((side, start) for side in (0, 1) for start in sides[side][::_BLOCK]))
    # A sentence without words ends where the one before it did.
    before = np.maximum.accumulate(np.where(np.diff(bitext.starts) > 0, np.arange(len(places)), 0))
    lowest = np.append(0, text.lowest)[bitext.starts[before + 1]]
    return WordPosteriors(
        np.sqrt(posteriors[:, 0] * posteriors[:, 1], dtype=np.float64), lowest, places.cumsum(axis=1)[before]
    )


def _transitions(pace: float) -> _Transitions:
    """The transition probabilities, where `pace` is the other side's tokens for each token of this side."""
    distances = np.abs(np.arange(2 * WIDTH) - WIDTH + 1)
    near, far = ((1 - decay) / (1 + decay) * decay**distances for decay in (NEAR_DECAY, FAR_DECAY))
    drifts = np.exp(-0.5 * ((np.arange(DRIFTS) - min(pace, DRIFTS)) / DRIFT_DEVIATION) ** 2)
    restarts = 1 / (1 + ((np.arange(WIDTH) - REACH) / RESTART_REACH) ** 2)
    jumps = MATCH_WEIGHT * ((1 - FAR_SHARE) * near + FAR_SHARE * far)
    parts = jumps, drifts / drifts.sum(), RESTART * restarts / restarts.sum()
    return _Transitions(*(part.astype(np.float32) for part in parts))


@kernel
def _reward_pauses(text: _Tokens, token: int, posteriors: Floats) -> None:
    """Raises the [place] values where a pause on the other side faces the pause after this token."""
    pause, first = text.pauses[REACH + token], REACH + text.lowest[token]
    for place in range(WIDTH):
        posteriors[place] *= 1 + PAUSE_BONUS * min(pause, text.pauses[first + place])


@kernel
def _forward(text: _Tokens, matches: Matches, transitions: _Transitions, first: int, stop: int) -> _Forward:
    """The scaled forward pass over tokens `first` to `stop`."""
    lowest, known, pauses, rows, order, _ = text
    tokens, ratios = matches.tokens, matches.ratios
    jumps, drifts, restarts = transitions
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
            _reward_pauses(text, token, forward[row])
        total = np.float32(0)
        for place in range(WIDTH):
            total += forward[row, place]
        scales[row] = 1 / total
        for place in range(WIDTH):
            forward[row, place] *= scales[row]
    return _Forward(forward, scales, arrivals)


@kernel
def _backward(
    text: _Tokens,
    matches: Matches,
    transitions: _Transitions,
    span: _Block,
    forward_pass: _Forward,
    posteriors: Floats,
    places: Floats,
) -> None:
    """The backward pass. Fills `posteriors` [match, side] and, at sentence ends, `places` [sentence, 1 + place]."""
    lowest, known, pauses, rows, order, ended = text
    tokens, ratios = matches.tokens, matches.ratios
    jumps, drifts, restarts = transitions
    first, (forward, scales, arrivals), stay = span.first, forward_pass, np.float32(1 - RESTART)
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
            _reward_pauses(text, token, after)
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
                    posteriors[match, side] = arrivals[entry - rows[first]] * after[place]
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
