"""The `maxent` method: Moore's links, and the gaps between them filled greedily (section 3.2 of the paper)."""

from functools import cache, partial

import numpy as np

from alignment.methods.blocks import Blocks, left_alone
from alignment.methods.chains import completed, undecided
from alignment.methods.maxent.classifier import Classifier, Surface, train_classifier
from alignment.methods.moore.passes import LIKELY, run_passes
from alignment.methods.request import Request
from alignment.numeric.kernels import Floats, Ints
from alignment.search.lattice import Edges
from alignment.types import Alignment, Link

SIZE_PENALTY = 0.06
# With more sentence pairs a link scores below zero, so any 1:1 link inside it is taken first.
LARGEST_LINK = 1 + int(1 / SIZE_PENALTY)
FEWEST_ANCHORS = 2  # a negative example takes two
BATCH_CELLS = 2000


def align(request: Request) -> Alignment:
    passes, shape = run_passes(request, 0.4), request.constraints.shape
    blocks = Blocks.between_anchors(passes, LIKELY)
    if len(passes.examples()) < FEWEST_ANCHORS:
        return Alignment(completed(blocks.anchors, shape, undecided))
    request.progress("Learning what a pair looks like", 0.4)
    classifier = train_classifier(Surface.of(passes.balanced(), passes.vocabulary), passes.examples())
    links = list(blocks.anchors)
    for done, batch in blocks.batches(BATCH_CELLS):
        request.progress("Filling the gaps between sure pairs", 0.7 + 0.3 * done)
        for start, size in zip(batch.starts, batch.sizes.tolist(), strict=True):
            links += _fill(classifier, start, size)
    return Alignment(completed(links, shape, partial(left_alone, passes)))


def _fill(classifier: Classifier, start: Ints, size: list[int]) -> list[Link]:
    bitext = classifier.surface.bitext
    source, target = (start[side] + _runs(size[side]) for side in (0, 1))
    probabilities = classifier.probabilities(bitext.starts[source], bitext.starts[target + bitext.split])
    rows, columns = np.nonzero(np.diff(source) * np.diff(target).T <= LARGEST_LINK)
    starts, stops = (np.stack([source[rows, end], target[columns, end]], axis=1) for end in (0, 1))
    return choose_greedily(Edges(starts, stops - starts), probabilities[rows, columns])


@cache
def _runs(count: int) -> Ints:
    """[run, first and stop] of sentences, shortest first."""
    sizes = range(1, min(count, LARGEST_LINK) + 1)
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
