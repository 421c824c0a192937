"""The `crf-lbp` method: a 2D CRF over each block between Moore's surest links."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from alignment.methods.blocks import Blocks, null_links_with_posteriors
from alignment.methods.chains import fill_gaps
from alignment.methods.crf_lbp.features import MIN_ANCHOR_POSTERIOR, GridFeatureExtractor
from alignment.methods.crf_lbp.grids import Grids
from alignment.methods.crf_lbp.propagation import max_product, sum_product
from alignment.methods.crf_lbp.smoothing import closure, in_order, smoothed, without_staircases
from alignment.methods.crf_lbp.weights import GridWeights, shipped_grid_weights
from alignment.methods.moore.passes import run_passes
from alignment.methods.request import Request
from alignment.numeric.kernels import Bools, Floats
from alignment.types import Alignment, Flag, Link

BATCH_CELLS = 20_000


def align(request: Request) -> Alignment:
    weights = request.weights if isinstance(request.weights, GridWeights) else shipped_grid_weights()
    passes = run_passes(replace(request, encoder=None) if weights.with_vectors is None else request, 0.5)
    values = weights.without_vectors
    if passes.has_vectors and weights.with_vectors is not None:
        values = weights.with_vectors
    blocks = Blocks.between_anchors(passes, MIN_ANCHOR_POSTERIOR)
    request.progress("Learning the translator's words again", 0.5)
    extractor = GridFeatureExtractor(passes, request.source, request.target)
    pairs, nulls = list(blocks.anchors), {}
    for done, batch in blocks.batches(BATCH_CELLS):
        request.progress("Aligning the blocks between sure pairs", 0.65 + 0.35 * done)
        field = extractor.design(Grids.of(batch)).field(values)
        cuts = np.cumsum(batch.sizes.prod(axis=1))[:-1]
        labels, beliefs = np.split(max_product(field) > 0, cuts), np.split(sum_product(field).nodes, cuts)
        for block, shape, cells, probabilities in zip(batch.links(), batch.sizes, labels, beliefs, strict=True):
            for link in read_links(block, cells.reshape(shape), probabilities.reshape(shape), passes.has_vectors):
                if link.is_pair:
                    pairs.append(link)
                else:
                    nulls[link.source, link.target] = link

    def fill(source: range, target: range) -> Iterator[Link]:
        for link in null_links_with_posteriors(passes, source, target):
            judged = nulls.get((link.source, link.target), link)  # empty ranges are all equal
            yield replace(link, confidence=judged.confidence, flags=judged.flags)

    signature = f"weights:{weights.digest}|{passes.signature}"
    return Alignment(fill_gaps(pairs, request.constraints.shape, fill), signature=signature)


def read_links(block: Link, labels: Bools, beliefs: Floats, cut_staircases: bool = False) -> Iterator[Link]:
    """Yields a block's pairs, then a null link for each unpaired sentence. The caller positions its empty side.

    A link's confidence is the product of the beliefs that its rows and columns have the labels that it needs.
    """
    labels = smoothed(labels)
    if cut_staircases:
        labels = without_staircases(labels, beliefs)
    rectangles = closure(labels)
    log_on, log_off = np.log(beliefs.clip(1e-12)), np.log((1 - beliefs).clip(1e-12))
    log_empty = log_off.sum(axis=1), log_off.sum(axis=0)
    is_paired = np.zeros_like(labels)
    for number in in_order(rectangles, [float(beliefs[cells].sum()) for cells in rectangles]):
        rows, columns = cells = rectangles[number]
        is_paired[cells] = True
        outside = log_empty[0][rows].sum() + log_empty[1][columns].sum() - 2 * log_off[cells].sum()
        probability = np.exp(outside + log_on[cells][labels[cells]].sum())
        yield Link(block.source[rows], block.target[columns], min(float(probability), 1.0))
    for side, sentences in enumerate((block.source, block.target)):
        positives = labels.sum(axis=1 - side)
        for place in np.flatnonzero(~is_paired.any(axis=1 - side)).tolist():
            source, target = (sentences[place : place + 1], range(0))[:: -1 if side else 1]
            if positives[place]:  # its link crossed a better one
                yield Link(source, target, 0.0, (Flag.UNDECIDED,))
            else:
                yield Link(source, target, float(np.exp(log_empty[side][place])))
