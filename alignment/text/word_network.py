"""The forward pass of the Universal Sentence Encoder, written for single words.

It gives the package's own vectors, up to rounding, in a third of the time. A word is only a few pieces between a start
and an end mark. So words of one length are stacked, no product is spent on padding, and the two marks' share of the
first convolution is computed once.
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from itertools import chain

import numpy as np

from alignment.numeric.kernels import Floats, Ints
from alignment.text.piece_table import PieceTable

CHANNELS = 256  # of each convolution
WINDOWS = {2: 0, 3: 1, 5: 2}  # each convolution's width in pieces, and how many of those lie to the left
MAX_STACKED_PIECES = 1000  # keeps the arrays in the processor's cache


class WordNetwork:
    def __init__(self, weights: Mapping[str, Floats], table: PieceTable, marks: tuple[int, int]) -> None:
        """`weights` are named as in the package's file. `marks` are the pieces that start and end every text."""
        self._weights, self._table, self._epsilon = weights, table, np.float32(weights["eps"])
        self._projection, self._bias, self._gain, self._shift = (
            np.concatenate([weights[f"{name}{width}"] for width in WINDOWS], axis=-1)
            for name in ("proj", "proj_b", "ln_g", "ln_b")
        )
        self._marks = self._embed(np.array(marks))
        # The last layer norm is linear once each piece is divided by its deviation, so it moves into the next layer.
        self._pooling = weights["ln_g"][:, None] * weights["cnn_W"]
        self._pooling -= self._pooling.mean(axis=0)
        self._pooling_bias = weights["ln_b"] @ weights["cnn_W"] + weights["cnn_b"]

    def encode(self, words: Sequence[Sequence[int]]) -> Floats:
        """Unit vectors [word, dimension] for words given as piece numbers, without the marks."""
        by_length = defaultdict(list)
        for number, word in enumerate(words):
            by_length[len(word)].append(number)
        pieces = np.unique(np.fromiter(chain.from_iterable(words), np.int64))
        embedded, projected = self._embed(pieces)
        pooled = np.empty((len(words), len(self._pooling)), np.float32)
        for length, numbers in by_length.items():
            step = MAX_STACKED_PIECES // (length + 2)
            for stack in (numbers[start : start + step] for start in range(0, len(numbers), step)):
                rows = np.searchsorted(pieces, np.array([words[number] for number in stack], np.int64))
                pooled[stack] = self._pool(embedded[rows], projected[rows])
        sizes = np.array([len(word) + 2 for word in words], np.float32)[:, None]
        return self._head((pooled @ self._pooling + sizes * self._pooling_bias) / np.sqrt(sizes))

    def _embed(self, pieces: Ints) -> tuple[Floats, Floats]:
        """Each piece's embedding, and its input to the convolutions. Both are [piece, channel]."""
        embedded = self._table.read(pieces)
        projected = embedded @ self._projection
        projected += self._bias
        projected -= projected.mean(axis=1, keepdims=True)
        projected /= np.sqrt(_squares(projected) / projected.shape[1] + self._epsilon)[:, None]
        projected *= self._gain
        projected += self._shift
        return embedded, projected

    def _pool(self, embedded: Floats, projected: Floats) -> Floats:
        """Sums the normalised outputs over each word's pieces. [word, piece, channel] in, [word, channel] out."""
        outputs = [_between(embedded, self._marks[0])]
        for number, width in enumerate(WINDOWS):
            channels = slice(number * CHANNELS, (number + 1) * CHANNELS)
            inner, marks = np.ascontiguousarray(projected[..., channels]), self._marks[1][:, channels]
            first, first_bias, second, second_bias = (
                self._weights[f"{name}_{width}"] for name in ("w1", "b1", "w2", "b2")
            )
            hidden = _convolve(inner, first, width, margin=1)
            hidden += _convolve(_between(0 * inner[:1], marks), first, width) + first_bias
            np.maximum(hidden, 0, out=hidden)
            hidden += _between(inner, marks)
            output = _convolve(hidden, second, width)
            output += second_bias
            np.maximum(output, 0, out=output)
            output += hidden
            outputs.append(output)
        count = len(self._pooling)
        means = sum(output.sum(axis=2) for output in outputs) / np.float32(count)
        scales = 1 / np.sqrt(sum(map(_squares, outputs)) / np.float32(count) - means**2 + self._epsilon)
        return np.concatenate([np.einsum("wpc,wp->wc", output, scales) for output in outputs], axis=1)

    def _head(self, pooled: Floats) -> Floats:
        weights = self._weights
        hidden = np.maximum(pooled @ weights["p1"] + np.maximum(pooled @ weights["d0"], 0) @ weights["d1"], 0)
        vectors: Floats = np.tanh(hidden @ weights["p3"] + np.maximum(hidden @ weights["d2"], 0) @ weights["d3"])
        vectors /= np.sqrt(np.maximum(_squares(vectors), self._epsilon))[:, None]
        return vectors


def _squares(values: Floats) -> Floats:
    sums: Floats = np.einsum("...c,...c->...", values, values)
    return sums


def _between(inner: Floats, marks: Floats) -> Floats:
    """[word, piece, channel], with the start mark before each word's pieces and the end mark after them."""
    whole = np.empty((len(inner), inner.shape[1] + 2, inner.shape[2]), np.float32)
    whole[:, 0], whole[:, 1:-1], whole[:, -1] = marks[0], inner, marks[1]
    return whole


def _convolve(inputs: Floats, weights: Floats, width: int, margin: int = 0) -> Floats:
    """[word, piece, channel] in and out, with `margin` more places at each end. Beyond the inputs there are zeros."""
    words, length, _ = inputs.shape
    flat = inputs.reshape(words, length * CHANNELS)
    outputs = np.empty((words, length + 2 * margin, CHANNELS), np.float32)
    for place in range(length + 2 * margin):
        left = place - margin - WINDOWS[width]
        start, stop = min(max(left, 0), length), max(min(left + width, length), 0)
        taps = weights[(start - left) * CHANNELS : (stop - left) * CHANNELS]
        np.matmul(flat[:, start * CHANNELS : stop * CHANNELS], taps, out=outputs[:, place])
    return outputs
