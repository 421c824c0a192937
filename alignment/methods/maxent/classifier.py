"""A maximum-entropy classifier of parallel sentences, trained on one book's anchors (section 3.1 of the paper)."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.special import expit

from alignment.lexical.model1 import Sentences, word_pairs
from alignment.methods.learning import fit_logistic, indicators
from alignment.methods.translation import MAX_EXAMPLE_WORDS, sample_within_budget, token_spans
from alignment.numeric.kernels import Floats, Ints, ragged
from alignment.search.lattice import Edges
from alignment.text.bitext import Bitext, Vocabulary

LENGTH_BINS = 6
MATCH_BINS = 4  # none, one, two, more
COGNATE_PREFIX = 3  # letters
PRECISION = 10.0  # of the Gaussian prior on each weight
MIN_EXAMPLES = 2  # for a pair of words to be a feature
MAX_WORD_PAIRS = 3_000_000  # pairs of words in the positive examples
_FIRST_FEATURES = np.array([0, LENGTH_BINS, LENGTH_BINS + MATCH_BINS])  # of the length, cognate and copy bins
_SURFACE_FEATURES = LENGTH_BINS + 2 * MATCH_BINS


@dataclass(frozen=True)
class SurfaceFeatures:
    """The features that need no lexicon: length ratio, cognates and copied words."""

    bitext: Bitext  # scaled, so that a translation is as long as its original
    keys: tuple[Ints, Ints]  # two ids for each word: cognates share the first, and copies the second

    @classmethod
    def of(cls, bitext: Bitext, vocabulary: Vocabulary) -> "SurfaceFeatures":
        forms = [form.lower() for form in vocabulary.forms]
        prefixes = [form[:COGNATE_PREFIX] if len(form) >= COGNATE_PREFIX else f" {n}" for n, form in enumerate(forms)]
        cognates, copies = (np.unique(np.array(keys, object), return_inverse=True)[1] for keys in (prefixes, forms))
        return cls(bitext, (cognates, copies))

    def features(self, links: Edges) -> Ints:
        """For each link, the indices of the length, cognate and copy features that fire. Shape: [link, 3]."""
        spans = [token_spans(self.bitext, links, side) for side in (0, 1)]
        lengths = [np.diff(self.bitext.positions[side])[:, 0] for side in spans]
        tokens = [ragged(*side.T) for side in spans]
        matches = []
        for keys in self.keys:
            source, target = (owners * len(keys) + keys[self.bitext.words[places]] for places, owners in tokens)
            matches.append(np.bincount(tokens[0][1][np.isin(source, target)], minlength=len(links)))
        features: Ints = np.stack(_bins(*lengths, *matches), axis=1) + _FIRST_FEATURES
        return features


def _bins(source: Floats, target: Floats, cognates: Floats | Ints, copies: Floats | Ints) -> list[Ints]:
    ratios = np.abs(source - target) / np.maximum(source, target).clip(1e-9)
    bins = [
        np.minimum(LENGTH_BINS * ratios, LENGTH_BINS - 1),
        *(np.minimum(n, MATCH_BINS - 1) for n in (cognates, copies)),
    ]
    return [values.astype(np.int64) for values in bins]


@dataclass(frozen=True)
class Classifier:
    surface: SurfaceFeatures
    surface_weights: Floats
    word_weights: sparse.csr_array  # [source word, target word]

    def probabilities(self, source: Ints, target: Ints) -> Floats:
        """P(parallel) for every pair of spans in a block, with the shape [source span, target span].

        `source` and `target` have the shape [span, (first token, stop)].
        """
        bitext = self.surface.bitext
        (words, counts), (other_words, other_counts) = _bags(bitext, source), _bags(bitext, target)
        present = np.sign(other_counts).T
        scores = np.sign(counts) @ (self.word_weights[words][:, other_words] @ present)
        matches = [counts @ np.sign(_same(keys[words], keys[other_words]) @ present) for keys in self.surface.keys]
        lengths = np.diff(bitext.positions[source]), np.diff(bitext.positions[target]).T
        for first_feature, bins in zip(_FIRST_FEATURES, _bins(*lengths, *matches), strict=True):
            scores += self.surface_weights[first_feature + bins]
        probabilities: Floats = expit(scores)
        return probabilities


def _same(keys: Ints, others: Ints) -> sparse.csr_array:
    """A matrix [key, other] that is 1 where the two are equal."""
    order = np.argsort(others)
    first, stop = (np.searchsorted(others[order], keys, side=side) for side in ("left", "right"))
    columns = order[ragged(first, stop)[0]]
    rows = np.append(0, np.cumsum(stop - first))
    return sparse.csr_array((np.ones(len(columns)), columns, rows), shape=(len(keys), len(others)))


def _bags(bitext: Bitext, spans: Ints) -> tuple[Ints, Floats]:
    """The distinct words of neighbouring spans, and their counts as [span, word]."""
    borders, places = np.unique(spans, return_inverse=True)
    words, columns = np.unique(bitext.words[borders[0] : borders[-1]], return_inverse=True)
    before = np.zeros((len(borders), len(words)))
    np.add.at(before, (np.repeat(np.arange(1, len(borders)), np.diff(borders)), columns), 1)
    before = before.cumsum(axis=0)
    return words, before[places[:, 1]] - before[places[:, 0]]


def train_classifier(surface: SurfaceFeatures, anchors: Edges) -> Classifier:
    """Each anchor is a positive example, and its source with the next anchor's target a negative one."""
    bitext = surface.bitext
    sizes = np.stack([np.diff(token_spans(bitext, anchors, side))[:, 0] for side in (0, 1)], axis=1)
    usable = sizes.max(axis=1) <= MAX_EXAMPLE_WORDS
    anchors = anchors[usable]
    chosen = sample_within_budget(sizes[usable].prod(axis=1), MAX_WORD_PAIRS)
    these, following = anchors[chosen], anchors[(chosen + 1) % max(len(anchors), 1)]
    mismatched = Edges(
        np.where([True, False], these.starts, following.starts), np.where([True, False], these.sizes, following.sizes)
    )
    examples = Edges.joined([these, mismatched])

    sides = [
        Sentences.of([np.unique(bitext.words[first:stop]) for first, stop in token_spans(bitext, examples, side)])
        for side in (0, 1)
    ]
    pairs = word_pairs(*sides)
    words = sparse.csr_array(
        (np.ones(len(pairs.of_cell)), pairs.of_cell, pairs.cell_starts), shape=(len(examples), len(pairs.source))
    )
    kept = np.flatnonzero(np.bincount(pairs.of_cell) >= MIN_EXAMPLES)
    design = sparse.hstack([indicators(surface.features(examples), _SURFACE_FEATURES), words[:, kept]], format="csr")
    weights = fit_logistic(design, np.arange(len(examples)) < len(these), PRECISION)
    size = len(surface.keys[0])
    table = sparse.csr_array(
        (weights[_SURFACE_FEATURES:], (pairs.source[kept], pairs.target[kept])), shape=(size, size)
    )
    return Classifier(surface, weights[:_SURFACE_FEATURES], table)
