"""The full model's features, for the links that the draft finds plausible.

A feature is an entry of a dict: its name in the weights file, and an array with a value for each link. "Mass" is the
expected number of word links under the word HMM, and a "join" is a sentence break inside a link. A small number added
before a log or a division is smoothing for short sentences; a constant factor only brings the feature near 1. The
weights depend on both, so train again after changing one.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from alignment.methods.crf.draft import Drafter, ScoredLattice
from alignment.methods.crf.draft_features import LENGTH_DEGREES_OF_FREEDOM, LENGTH_SMOOTHING, length_variance
from alignment.methods.crf.grid import Grid
from alignment.methods.crf.token_features import ChainFeature, GainFeature, chain_features, token_gains
from alignment.methods.crf.translation_stats import TranslationStats
from alignment.numeric.kernels import Floats, Ints, around, prefix_sums, ragged
from alignment.numeric.network import Columns, Features
from alignment.search.lattice import Edges
from alignment.text.punctuation import Pause, Trait

COMPARED_AT_END = (
    Trait.QUESTION,
    Trait.EXCLAMATION,
    Trait.TRAILS_OFF,
    Trait.WEAK_END,
    Trait.NO_END,
    Trait.CLOSES_SPEECH,
    Trait.BROKEN_END,
)
COMPARED_AT_START = (Trait.OPENS_SPEECH, Trait.LOWER_START, Trait.BROKEN_START, Trait.PARAGRAPH)
SET_APART = (Trait.CAPITALS, Trait.ENCLOSED)  # headings and notes

# How many sentences either way each feature of the context looks at.
MASS_REACH, VERSE_REACH, NULLS_REACH, LEAK_REACH = 3, 4, 8, 3
# In tokens from the other side's border: the word HMM meets it in the first range, and misses it outside the second.
MEETS_FROM, MEETS_TO = -2, 1
NEAR_FROM, NEAR_TO = -4, 3


def soft_log(values: NDArray[Any]) -> Floats:
    """Linear near zero and logarithmic beyond, so that long sentences do not swamp the rest."""
    softer: Floats = np.arcsinh(values)
    return softer


class FeatureExtractor:
    """Computes the features of pairs and null links. Without `stats`, it estimates them from the draft."""

    def __init__(
        self,
        drafter: Drafter,
        draft: ScoredLattice,
        vectors: Floats | None,
        is_name: NDArray[Any],
        stats: TranslationStats | None,
    ) -> None:
        self.bitext = bitext = drafter.bitext
        self.lexicon, self.spread = drafter.lexicon, drafter.spread
        self.corner = np.array([0, bitext.split])
        free_pairs = draft.edges.is_pair & ~draft.is_fixed
        path = draft.best_path
        self.grid = Grid(bitext, self.lexicon, vectors, draft.edges[free_pairs], draft.edges[path])
        self.nulls = draft.null_posteriors(bitext.shape)
        best = draft.edges[path[free_pairs[path]]]
        self.stats = stats or TranslationStats.estimate(
            bitext, best, self.nulls, self._gains(best)[:, :, GainFeature.GAIN], self.grid.cosine(*self._spans(best, 0))
        )
        self.local_cuts = np.log(self.stats.local_cuts(self.nulls, bitext.split))

        self.traits = np.pad(bitext.traits, ((0, 1), (0, 0)))
        self.traits[:, Trait.PARAGRAPH] *= self.stats.paragraphs
        self.trait_sums = np.concatenate([np.zeros((1, len(Trait))), np.cumsum(self.traits, axis=0)])
        inner = np.ones(len(bitext.words), dtype=bool)
        inner[bitext.starts[1:][np.diff(bitext.starts) > 0] - 1] = False
        counted = {
            "commas": inner & (bitext.pauses == Pause.COMMA),
            "stops": inner & (bitext.pauses == Pause.STRONG),
            "names": is_name[bitext.words],
            "known": self.lexicon.known,
        }
        self.sums = {name: prefix_sums(values)[bitext.starts] for name, values in counted.items()}
        self.mass_sums = prefix_sums(self.grid.sentence_masses)
        # Few shared words mean less where the neighbours share few too, as in verse.
        self.mass_around = np.concatenate(
            [
                around(self.grid.sentence_masses[side], MASS_REACH, 1)
                / (around(np.diff(bitext.starts)[side], MASS_REACH, 1) + 10)
                for side in (slice(0, bitext.split), slice(bitext.split, None))
            ]
        )

        runs_on = bitext.traits[:, Trait.WEAK_END] + bitext.traits[:, Trait.NO_END]
        self.verse = np.concatenate(
            [around(side, VERSE_REACH, 1) / (2 * VERSE_REACH) for side in np.split(runs_on, [bitext.split])]
        )

    def _spans(self, edges: Edges, side: int) -> tuple[Ints, Ints, Ints, Ints]:
        """The first and stop sentence of each link on this side, then on the other, in the bitext's numbering."""
        first, stop = edges.starts + self.corner, edges.stops + self.corner
        return first[:, side], stop[:, side], first[:, 1 - side], stop[:, 1 - side]

    def _gains(self, edges: Edges) -> Floats:
        grid = self.grid
        return token_gains(self.bitext, self.lexicon.known, grid.cells, grid.matches, edges.starts, edges.sizes)

    def _book_features(self) -> Columns:
        stats = self.stats
        return {"book_gain": stats.gain, "book_cosine": stats.cosine, "book_spread": np.log(self.spread)}

    def pairs(self, edges: Edges) -> Features:
        """The features of links that have sentences on both sides: shared ones, the source's, then the target's."""
        bitext, grid, traits = self.bitext, self.grid, self.traits
        i, stop_i, j, stop_j = spans = self._spans(edges, 0)
        source, target = (
            bitext.boundaries[stop_i] - bitext.boundaries[i],
            bitext.boundaries[stop_j] - bitext.boundaries[j],
        )
        mean = (source + target) / 2
        tokens = bitext.starts[stop_i] - bitext.starts[i] + bitext.starts[stop_j] - bitext.starts[j] + 4
        gains = self._gains(edges)
        chain, chains = chain_features(
            bitext, grid.cells, grid.matches, grid.word_posteriors.links, edges.starts, edges.sizes
        )
        cosine, mass = grid.cosine(*spans), grid.mass(*spans)

        def difference(sums: Floats) -> Floats:
            own, other = sums[stop_i] - sums[i], sums[stop_j] - sums[j]
            return np.abs(own - other) / np.sqrt(own + other + 1)

        shared = {
            **self._book_features(),
            "mass_around": (
                self.mass_around[i] + self.mass_around[stop_j - 1] + self.mass_around[j] + self.mass_around[stop_i - 1]
            )
            / 4,
            "verse": np.minimum(self.verse[i], self.verse[j]),
            "one_to_one": edges.sizes.max(axis=1) == 1,
            "many_to_many": edges.sizes.min(axis=1) > 1,
            "log_length": np.log(mean + LENGTH_SMOOTHING),
            "length_surprise": np.log1p(
                (source - target) ** 2 / (LENGTH_DEGREES_OF_FREEDOM * self.spread * length_variance(mean))
            ),
            "cosine": cosine,
            "cosine_weighed": (cosine - self.stats.cosine / 2) * np.sqrt(mean / 100),
            "mass": soft_log(mass),
            "mass_per_token": mass / tokens,
            "first_cell_mass": soft_log(grid.mass(i, i + 1, j, j + 1)),
            "last_cell_mass": soft_log(grid.mass(stop_i - 1, stop_i, stop_j - 1, stop_j)),
            "weakest_cut": soft_log(2 * self._weakest_cuts(edges)),
            "chain": soft_log(chain),
            "chain_per_token": chain / tokens,
            "unchained_mass": soft_log(mass - chain),
            "names_differ": difference(self.sums["names"]),
            "clauses_differ": difference(self.sums["commas"] + self.sums["stops"] + np.arange(len(bitext.starts))),
            "stops_differ": difference(self.sums["stops"] + np.arange(len(bitext.starts))),
            "paragraph_ends_differ": np.abs(traits[stop_i, Trait.PARAGRAPH] - traits[stop_j, Trait.PARAGRAPH]),
        }
        for trait in (Trait.QUESTION, Trait.EXCLAMATION, Trait.QUOTES, Trait.BRACKETS):
            shared[f"count_of_{trait.name.lower()}_differs"] = difference(self.trait_sums[:, trait])
        for trait in SET_APART:
            shares = [
                (self.trait_sums[b, trait] - self.trait_sums[a, trait]) / (b - a) for a, b in (spans[:2], spans[2:])
            ]
            shared[f"both_{trait.name.lower()}"] = np.minimum(*shares)
            shared[f"one_{trait.name.lower()}"] = np.abs(shares[0] - shares[1])
            shared[f"partly_{trait.name.lower()}"] = (shares[0] % 1 > 0) | (shares[1] % 1 > 0)
        for compared, own, other in ((COMPARED_AT_END, stop_i - 1, stop_j - 1), (COMPARED_AT_START, i, j)):
            for trait in compared:
                shared[f"both_{trait.name.lower()}"] = np.minimum(traits[own, trait], traits[other, trait])
                shared[f"one_{trait.name.lower()}"] = np.abs(traits[own, trait] - traits[other, trait])
        sides = [
            {
                **self._shape_features(edges, side),
                **self._match_features(edges, side, cosine, mass),
                **self._border_features(edges, side),
                **{feature.key: soft_log(gains[:, side, feature] / 2) for feature in GainFeature},
                **{feature.key: soft_log(chains[:, side, feature]) for feature in ChainFeature},
                "gain_per_token": gains[:, side, GainFeature.PLACED_GAIN] / tokens,
            }
            for side in (0, 1)
        ]
        return Features.of(len(edges), shared, *sides)

    def _weakest_cuts(self, edges: Edges) -> Floats:
        """For a link of many to many, the fewest word links that splitting it in two would sever."""
        i, stop_i, j, stop_j = self._spans(edges, 0)
        inner = edges.sizes - 1
        places, owners = ragged(np.zeros(len(edges), np.int64), inner.prod(axis=1))
        row, column = i[owners] + 1 + places // inner[owners, 1], j[owners] + 1 + places % inner[owners, 1]
        severed = self.grid.mass(i[owners], row, column, stop_j[owners])
        severed += self.grid.mass(row, stop_i[owners], j[owners], column)
        weakest = np.where(inner.min(axis=1) > 0, np.inf, 0)
        np.minimum.at(weakest, owners, severed)
        return weakest

    def _shape_features(self, edges: Edges, side: int) -> Columns:
        """One side's lengths, and the punctuation at its joins. These stand for the 2D CRF's edge potentials."""
        first, stop, other_first, other_stop = self._spans(edges, side)
        boundaries, sums = self.bitext.boundaries, self.trait_sums
        own, other = boundaries[stop] - boundaries[first], boundaries[other_stop] - boundaries[other_first]
        joins = stop - first - 1
        merged = joins > 0
        columns = {
            "merged": merged,
            "joins": joins,
            "joins_as_usual": joins * self.stats.splits * (1 if side else -1),
            "longer": np.log((own + 8) / (other + 8)).clip(0),
            "first_log_length": merged * np.log((boundaries[first + 1] - boundaries[first] + 5) / 60),
            "last_log_length": merged * np.log((boundaries[stop] - boundaries[stop - 1] + 5) / 60),
            "book_cuts": np.log(self.stats.cuts[side]),
            "local_cuts": self.local_cuts[first],
        }
        for trait in COMPARED_AT_END:
            columns[f"joins_after_{trait.name.lower()}"] = sums[stop - 1, trait] - sums[first, trait]
        for trait in COMPARED_AT_START:
            columns[f"joins_before_{trait.name.lower()}"] = sums[stop, trait] - sums[first + 1, trait]
        return columns

    def _match_features(self, edges: Edges, side: int, cosine: Floats, mass: Floats) -> Columns:
        """How well each sentence of one side matches the other side, and whether it matches better outside the link."""
        grid = self.grid
        first, stop, other_first, other_stop = self._spans(edges, side)
        merged = stop - first > 1
        sentences, owners = ragged(first, stop)
        each = (sentences, sentences + 1, other_first[owners], other_stop[owners], side)
        groups = np.cumsum(stop - first) - (stop - first)
        inside, cosines = grid.mass(*each), grid.cosine(*each)
        anywhere = grid.sentence_masses[sentences]

        def cosine_change(first: Ints, stop: Ints) -> Floats:
            return 5 * (grid.cosine(first, stop, other_first, other_stop, side) - cosine)

        return {
            "leak_before": soft_log(2 * grid.mass(first, stop, other_first - LEAK_REACH, other_first, side)),
            "leak_after": soft_log(2 * grid.mass(first, stop, other_stop, other_stop + LEAK_REACH, side)),
            "share_inside": (mass + 0.1) / (self.mass_sums[stop] - self.mass_sums[first] + 0.3),
            "worst_share_inside": np.minimum.reduceat((inside + 0.1) / (anywhere + 0.3), groups),
            "least_mass": merged * soft_log(2 * np.minimum.reduceat(inside, groups)),
            "worst_cosine": merged * np.minimum.reduceat(cosines, groups),
            "cosine_elsewhere": np.maximum.reduceat(grid.best_cosines[sentences] - cosines, groups),
            "without_first": merged * cosine_change(first + 1, stop),
            "without_last": merged * cosine_change(first, stop - 1),
            "with_previous": cosine_change(first - 1, stop),
            "with_next": cosine_change(first, stop + 1),
        }

    def _border_features(self, edges: Edges, side: int) -> Columns:
        """The word HMM's probability that the other side is at, before or past its border when this side is."""
        first, stop, other_first, other_stop = self._spans(edges, side)
        ends_before, columns = self.grid.word_posteriors.ends_before, {}
        for name, own, other in (("start", first, other_first), ("end", stop, other_stop)):
            last, border = own - 1, self.bitext.starts[other]
            is_inner = (own != self.corner[side]) & (own != self.corner[side] + self.bitext.shape[side])
            meets = ends_before(last, border + MEETS_TO) - ends_before(last, border + MEETS_FROM)
            columns[f"{name}_meets"] = is_inner * np.log(meets + 0.01)
            columns[f"{name}_early"] = is_inner * ends_before(last, border + NEAR_FROM)
            columns[f"{name}_late"] = is_inner * (1 - ends_before(last, border + NEAR_TO))
        return columns

    def null_links(self) -> Features:
        """The features of leaving a sentence unpaired. One row for each sentence of the bitext."""
        bitext, split = self.bitext, self.bitext.split
        sides = (self.nulls[:split], self.nulls[split:])
        cuts = np.log(self.stats.cuts)
        tokens = np.diff(bitext.starts)
        columns = {
            **self._book_features(),
            **{trait.name.lower(): self.traits[:-1, trait] for trait in Trait},
            "log_length": np.log(np.diff(bitext.boundaries) + LENGTH_SMOOTHING),
            "length": np.minimum(np.diff(bitext.boundaries) / 100, 5),
            "no_words": tokens == 0,
            "ends_paragraph": self.traits[1:, Trait.PARAGRAPH],
            "before_lower_start": self.traits[1:, Trait.LOWER_START],
            "after_weak_end": np.roll(self.traits[:-1, Trait.WEAK_END], 1),
            "names": np.diff(self.sums["names"]) / (tokens + 2),
            "known": np.diff(self.sums["known"]) / (tokens + 2),
            "mass": soft_log(2 * self.grid.sentence_masses),
            "mass_per_token": self.grid.sentence_masses / (tokens + 2),
            "mass_around": self.mass_around,
            "verse": self.verse,
            "best_cosine": self.grid.best_cosines,
            "book_cuts": cuts.repeat(bitext.shape),
            "other_book_cuts": cuts[::-1].repeat(bitext.shape),
            "local_cuts": self.local_cuts,
            "nulls_around": np.concatenate([around(side, NULLS_REACH, 2) for side in sides]) / (2 * NULLS_REACH - 2),
        }
        return Features.of(len(tokens), columns)
