"""Statistics of a whole translation, estimated from the draft: how much is cut, split and reworded."""

from dataclasses import dataclass

import numpy as np

from alignment.numeric.kernels import Floats, around
from alignment.search.lattice import Edges
from alignment.text.bitext import Bitext
from alignment.text.punctuation import Trait

# The local gap rate counts sentences at these distances. The nearest are left out: they may be in the same gap.
LOCAL_FROM, LOCAL_REACH = 3, 30
# Each statistic is smoothed by imagined data with a usual value, so that a few sentences do not decide it.
PRIOR_SENTENCES, PRIOR_GAPS = 20, 0.5
PRIOR_TOKENS, PRIOR_GAIN_SUM = 100, 20
PRIOR_PAIRS, PRIOR_COSINE_SUM = 5, 2
PRIOR_PARAGRAPHS = 2


@dataclass(frozen=True)
class TranslationStats:
    """The field names are keys in stored book caches."""

    cuts: tuple[float, float]  # per sentence of each side, the gaps that open there
    splits: float  # log of the target's sentences per source sentence, in pairs
    gain: float  # the lexicon's log likelihood ratio per token, in pairs
    cosine: float  # the mean over pairs; 0 without vectors
    paragraphs: float  # the share of paragraph starts that the other side has too; 0 when unknown

    @classmethod
    def estimate(
        cls, bitext: Bitext, pairs: Edges, nulls: Floats, gains: Floats, cosines: Floats
    ) -> "TranslationStats":
        """From the draft's best `pairs` with their `gains` and `cosines`, and null posteriors [sentence]."""
        corner = np.array([0, bitext.split])
        tokens = (bitext.starts[pairs.stops + corner] - bitext.starts[pairs.starts + corner]).sum()
        openings = gap_openings(nulls)
        source, target = pairs.sizes.sum(axis=0) + PRIOR_SENTENCES
        paragraphs = bitext.traits[pairs.starts + corner, Trait.PARAGRAPH]
        return cls(
            (
                (openings[: bitext.split].sum() + PRIOR_GAPS) / source,
                (openings[bitext.split :].sum() + PRIOR_GAPS) / target,
            ),
            float(np.log(target / source)),
            float((gains.sum() + PRIOR_GAIN_SUM) / (tokens + PRIOR_TOKENS)),
            float((cosines.sum() + PRIOR_COSINE_SUM) / (len(pairs) + PRIOR_PAIRS)) if cosines.any() else 0.0,
            float(paragraphs.min(axis=1).sum() / (paragraphs.max(axis=1).sum() + PRIOR_PARAGRAPHS)),
        )

    def local_cuts(self, nulls: Floats, split: int) -> Floats:
        """The rate at which gaps open around each sentence. Returns [sentence]."""
        rates = []
        for usual, side in zip(self.cuts, (nulls[:split], nulls[split:]), strict=True):
            openings = gap_openings(side)
            opportunities = 1 - side + openings
            opened, possible = (around(values, LOCAL_REACH, LOCAL_FROM) for values in (openings, opportunities))
            rates.append((opened + PRIOR_SENTENCES * usual) / (possible + PRIOR_SENTENCES))
        return np.concatenate(rates)


def gap_openings(nulls: Floats) -> Floats:
    """A lower bound on the probability that a gap opens at each sentence, from null posteriors [sentence]."""
    return np.diff(nulls, prepend=0).clip(0)
