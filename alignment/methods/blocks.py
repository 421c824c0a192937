"""The blocks between anchors, which `maxent` and `crf-lbp` align one by one."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

import numpy as np

from alignment.methods.chains import null_links, path_through
from alignment.methods.moore.passes import Passes
from alignment.numeric.kernels import Bools, Ints
from alignment.search.lattice import Edges
from alignment.types import Link

MAX_BLOCK_SIDE = 40  # sentences; longer blocks are cut, so that time stays linear even with few anchors


@dataclass(frozen=True)
class Blocks:
    anchors: list[Link]
    open: Edges  # the blocks that have sentences on both sides

    @classmethod
    def between_anchors(cls, passes: Passes, threshold: float) -> "Blocks":
        """Anchors are Moore's 1:1 links with a posterior of at least `threshold`, and the fixed links.

        A block that is too long is cut on Moore's best path, at the most probable link in its middle half.
        """
        path, is_anchor = passes.path, passes.is_anchor(threshold)
        points = np.concatenate([path.starts, path.stops[-1:]])
        is_cut = np.append(is_anchor, True) | np.append(True, is_anchor)
        cuts = np.flatnonzero(is_cut)
        pending = list(zip(cuts[:-1].tolist(), cuts[1:].tolist(), strict=True))
        while pending:
            first, stop = pending.pop()
            if stop > first + 1 and (points[stop] - points[first]).max() > MAX_BLOCK_SIDE:
                quarter = max((stop - first) // 4, 1)
                cut = first + quarter + int(passes.posteriors[first + quarter : stop - quarter + 1].argmax())
                is_cut[cut] = True
                pending += [(first, cut), (cut, stop)]
        blocks = path_through(points[is_cut])
        is_open: Bools = blocks.is_pair & ~is_anchor[is_cut[:-1]]
        return cls(path[is_anchor].links(passes.posteriors[is_anchor]), blocks[is_open])

    def batches(self, cells: int) -> Iterator[tuple[float, Edges]]:
        """Yields the share of the work done so far, and the next open blocks with about `cells` sentence pairs."""
        work: Ints = np.cumsum(self.open.sizes.prod(axis=1))
        for batch in np.unique(work // cells):
            yield float(batch * cells / work[-1]), self.open[work // cells == batch]


def null_links_with_posteriors(passes: Passes, source: range, target: range) -> Iterable[Link]:
    """A null link for each sentence, with its posterior from Moore's second pass as the confidence."""
    for link in null_links(source, target):
        sentence = link.source.start if link.source else passes.bitext.split + link.target.start
        yield replace(link, confidence=float(passes.null_posteriors[sentence]))
