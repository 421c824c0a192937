"""The `moore` method: only the 1:1 links that the second pass is sure of."""

from alignment.methods.chains import fill_gaps, undecided_links
from alignment.methods.moore.passes import run_passes
from alignment.methods.request import Request
from alignment.types import Alignment

MIN_POSTERIOR = 0.9


def align(request: Request) -> Alignment:
    passes = run_passes(request)
    kept = passes.is_anchor(MIN_POSTERIOR)
    links = passes.path[kept].links(passes.posteriors[kept])
    return Alignment(fill_gaps(links, request.constraints.shape, undecided_links))
