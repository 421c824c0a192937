"""The `maxent` method: Moore's links, and the gaps between them filled greedily (section 3.2 of the paper)."""

from functools import cache, partial

import numpy as np

from alignment.methods.blocks import Blocks, null_links_with_posteriors
from alignment.methods.chains import fill_gaps, undecided_links
from alignment.methods.maxent.classifier import Classifier, SurfaceFeatures, train_classifier
from alignment.methods.moore.passes import LIKELY_POSTERIOR, run_passes
from alignment.methods.request import Request
from alignment.numeric.kernels import Floats, Ints
from alignment.search.lattice import Edges
from alignment.types import Alignment, Link

SIZE_PENALTY = 0.06  # for each sentence pair of a link beyond the first, as in the paper
# With more sentence pairs a link scores below zero, so any 1:1 link inside it is taken first.
MAX_LINK_PAIRS = 1 + int(1 / SIZE_PENALTY)
MIN_ANCHORS = 2  # a negative example is made from two anchors
BATCH_CELLS = 2000


def align(request: Request) -> Alignment:
    passes, shape = run_passes(request, 0.4), request.constraints.shape
    blocks = Blocks.between_anchors(passes, LIKELY_POSTERIOR)
    if len(passes.examples()) < MIN_ANCHORS:
        return Alignment(fill_gaps(blocks.anchors, shape, undecided_links), signature=passes.signature)
    request.progress("Learning what a pair looks like", 0.4)
    classifier = train_classifier(SurfaceFeatures.of(passes.balanced(), passes.vocabulary), passes.examples())
    links = list(blocks.anchors)
    for done, batch in blocks.batches(BATCH_CELLS):
        request.progress("Filling the gaps between sure pairs", 0.7 + 0.3 * done)
        for start, size in zip(batch.starts, batch.sizes.tolist(), strict=True):
            links += _fill(classifier, start, size)
    return Alignment(fill_gaps(links, shape, partial(null_links_with_posteriors, passes)), signature=passes.signature)


def _fill(classifier: Classifier, start: Ints, size: list[int]) -> list[Link]:
    bitext = classifier.surface.bitext
    source, target = (start[side] + _runs(size[side]) for side in (0, 1))
    probabilities = classifier.probabilities(bitext.starts[source], bitext.starts[target + bitext.split])
    rows, columns = np.nonzero(np.diff(source) * np.diff(target).T <= MAX_LINK_PAIRS)
    starts, stops = (np.stack([source[rows, end], target[columns, end]], axis=1) for end in (0, 1))
    return choose_greedily(Edges(starts, stops - starts), probabilities[rows, columns])


@cache
def _runs(count: int) -> Ints:
    """Every run of consecutive sentences, shortest first, with the shape [run, (first, stop)]."""
    sizes = range(1, min(count, MAX_LINK_PAIRS) + 1)
    return np.array([(first, first + size) for size in sizes for first in range(count - size + 1)])


def choose_greedily(candidates: Edges, probabilities: Floats) -> list[Link]:
    """Take the best link, strike out all that overlap or cross it, and repeat."""
    scores = probabilities - SIZE_PENALTY * (candidates.sizes.prod(axis=1) - 1)
    starts, stops = candidates.starts, candidates.stops
    left, chosen = np.arange(len(scores)), []
    while len(left):
        chosen.append(best := left[scores[left].argmax()])
        left = left[(stops[left] <= starts[best]).all(axis=1) | (starts[left] >= stops[best]).all(axis=1)]
    return candidates[np.array(chosen)].links(probabilities[chosen])
