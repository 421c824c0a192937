"""How this translator works, as the draft shows it: how much is cut, merged and reworded."""

from dataclasses import dataclass

import numpy as np

from alignment.numeric.kernels import Floats, around
from alignment.search.lattice import Edges
from alignment.text.bitext import Bitext
from alignment.text.punctuation import Trait

NEARBY = 30  # sentences either way


@dataclass(frozen=True)
class TranslationStats:
    """Each is smoothed towards a usual value, so that a few sentences do not decide it."""

    cuts: tuple[float, float]  # per sentence of each side, the gaps that open there
    splits: float  # log of the target's sentences per source sentence, in pairs
    gain: float  # the lexicon's log likelihood ratio per token, in pairs
    cosine: float
    paragraphs: float  # the share of paragraph starts that the other side has too; 0 when unknown

    @classmethod
    def observe(cls, bitext: Bitext, pairs: Edges, nulls: Floats, gains: Floats, cosines: Floats) -> "TranslationStats":
        """`gains` and `cosines` are those of `pairs`, the draft's best."""
        corner = np.array([0, bitext.split])
        tokens = (bitext.starts[pairs.stops + corner] - bitext.starts[pairs.starts + corner]).sum()
        openings = gap_openings(nulls)
        source, target = pairs.sizes.sum(axis=0) + 20
        paragraphs = bitext.traits[pairs.starts + corner, Trait.PARAGRAPH]
        return cls(
            ((openings[: bitext.split].sum() + 0.5) / source, (openings[bitext.split :].sum() + 0.5) / target),
            float(np.log(target / source)),
            float((gains.sum() + 20) / (tokens + 100)),
            float((cosines.sum() + 2) / (len(pairs) + 5)) if cosines.any() else 0.0,
            float(paragraphs.min(axis=1).sum() / (paragraphs.max(axis=1).sum() + 2)),
        )

    def local_cuts(self, nulls: Floats, split: int) -> Floats:
        """[sentence]: how often gaps open around it, not counting its own neighbours."""
        rates = []
        for usual, side in zip(self.cuts, (nulls[:split], nulls[split:]), strict=True):
            openings = gap_openings(side)
            chances = 1 - side + openings
            rates.append((around(openings, NEARBY, 3) + 20 * usual) / (around(chances, NEARBY, 3) + 20))
        return np.concatenate(rates)


def gap_openings(nulls: Floats) -> Floats:
    return np.diff(nulls, prepend=0).clip(0)
