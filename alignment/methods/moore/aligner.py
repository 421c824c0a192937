"""The `moore` method: only the 1:1 links that the second pass is sure of."""

from alignment.methods.chains import completed, undecided
from alignment.methods.moore.passes import run_passes
from alignment.methods.request import Request
from alignment.types import Alignment

THRESHOLD = 0.9


def align(request: Request) -> Alignment:
    passes = run_passes(request)
    kept = passes.is_anchor(THRESHOLD)
    links = passes.path[kept].links(passes.posteriors[kept])
    return Alignment(completed(links, request.constraints.shape, undecided))
