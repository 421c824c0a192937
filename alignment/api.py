"""The entry point that every method shares."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from importlib import import_module
from importlib.metadata import version

from alignment.editions.matter import correct_links
from alignment.flags import find_passages, flag_link
from alignment.methods import METHODS, MODULES
from alignment.methods.request import MethodWeights, Request, ignore_progress
from alignment.numeric.kernels import one_blas_thread
from alignment.search.constraints import Constraints
from alignment.text.encoder import load_encoder
from alignment.text.language import known_language
from alignment.types import Alignment, AlignmentError, Caution, Dictionary, Link, Progress, Text

SAME_TEXT_SHARE = 0.5


def align(
    source: Text | Sequence[str],
    target: Text | Sequence[str],
    *,
    method: str = "crf",
    fixed: Sequence[Link] = (),
    dictionary: Dictionary | None = None,
    vectors: bool = True,
    progress: Progress | None = None,
    weights: MethodWeights | None = None,
) -> Alignment:
    """Align two lists of sentences. The links are in order and cover every sentence exactly once.

    Languages that are not given are detected. `fixed` links are kept as they are, and learnt from.
    """
    if method not in METHODS:
        raise AlignmentError(f"There is no method {method!r}. Choose from: {', '.join(METHODS)}.")
    source, target = _as_text(source), _as_text(target)
    constraints = Constraints.checked((len(source.sentences), len(target.sentences)), fixed)
    if all(constraints.shape):
        encoder = load_encoder() if vectors else None
        request = Request(source, target, constraints, weights, encoder, dictionary, progress or ignore_progress)
        with one_blas_thread():
            found: Alignment = import_module(MODULES[method]).align(request)
    else:
        found = Alignment(tuple(all_alone(constraints)))
    if source.body is not None and target.body is not None and not found.cautions:
        found = replace(found, links=tuple(correct_links(found.links, source, target, fixed)))
    links = finished(found.links, constraints)
    return replace(
        found,
        links=links,
        passages=find_passages(links),
        cautions=(Caution.SAME_TEXT,) if _are_the_same(source, target) else found.cautions,
        signature=f"enface:{version('enface')}|method:{method}|{found.signature}".rstrip("|"),
    )


def _as_text(text: Text | Sequence[str]) -> Text:
    text = text if isinstance(text, Text) else Text(text)
    if isinstance(text.sentences, str | bytes) or not all(isinstance(line, str) for line in text.sentences):
        raise AlignmentError("A text must be a list of sentences, each a string.")
    return replace(text, language=known_language(text.language, text.sentences))


def _are_the_same(source: Text, target: Text) -> bool:
    first, second = ({"".join(line.split()) for line in text.sentences if len(line) > 20} for text in (source, target))
    return len(first & second) > SAME_TEXT_SHARE * min(len(first), len(second))


def all_alone(constraints: Constraints) -> list[Link]:
    """The only alignment there is when a side is empty."""
    links, fixed = [], constraints.fixed.links()
    for gap, after in zip(constraints.gaps().links(), [*fixed, None], strict=True):
        links += [Link(range(i, i + 1), gap.target) for i in gap.source]
        links += [Link(gap.source, range(j, j + 1)) for j in gap.target]
        links += [after] if after else []
    return links


def finished(links: Iterable[Link], constraints: Constraints) -> tuple[Link, ...]:
    """Flagged, and sure of what a person decided."""
    fixed = {(link.source.start, link.target.start): link for link in constraints.fixed.links()}
    return tuple(flag_link(fixed.get((link.source.start, link.target.start), link)) for link in links)
