"""The `moore` method: only the 1:1 links that the second pass is sure of."""

from alignment.methods.chains import fill_gaps, undecided_links
from alignment.methods.moore.passes import LIKELY_POSTERIOR, run_passes
from alignment.methods.request import Request
from alignment.types import Alignment

# Without vectors, Model 1 knows too few words to trust a link that is only likely.
MIN_POSTERIOR_WITHOUT_VECTORS = 0.9


def align(request: Request) -> Alignment:
    passes = run_passes(request)
    kept = passes.is_anchor(LIKELY_POSTERIOR if passes.has_vectors else MIN_POSTERIOR_WITHOUT_VECTORS)
    links = passes.path[kept].links(passes.posteriors[kept])
    return Alignment(fill_gaps(links, request.constraints.shape, undecided_links), signature=passes.signature)
