"""The default method, from texts to flagged links."""

from dataclasses import dataclass, replace

from alignment.methods.crf.book import Book, read_book
from alignment.methods.crf.book_cache import BookCache
from alignment.methods.crf.decision import decode, rescore
from alignment.methods.crf.draft import ScoredLattice
from alignment.methods.crf.drafting import Draft, draft_book
from alignment.methods.crf.features import FeatureExtractor
from alignment.methods.crf.lenient import is_lost, lenient_draft
from alignment.methods.crf.moves import mark_moves
from alignment.methods.crf.relatedness import are_unrelated
from alignment.methods.crf.translation_stats import TranslationStats
from alignment.methods.crf.weights import Weights, shipped_weights
from alignment.methods.request import Request
from alignment.types import Alignment, Caution


@dataclass(frozen=True)
class Solution:
    book: Book
    draft: Draft
    stats: TranslationStats
    scored: ScoredLattice
    beats_control: bool  # the texts were shown to correspond: see `lenient_draft`


def weights_for(request: Request) -> Weights:
    return request.weights if isinstance(request.weights, Weights) else shipped_weights()


def solve(request: Request) -> Solution:
    """Runs both models, and gives the scored links without choosing among them."""
    weights, constraints = weights_for(request), request.constraints
    request.progress("Comparing the two vocabularies", 0.05)
    book = read_book(request.source, request.target, request.encoder, request.dictionary, weights.words)
    draft = draft_book(book, constraints, weights.draft, request.progress)
    request.progress("Weighing the close calls", 0.85)

    def solution_from(draft: Draft, beats_control: bool) -> Solution:
        extractor = FeatureExtractor(draft.drafter, draft.scored, book.vectors, book.vocabulary.is_name, None)
        scored = rescore(draft.scored, extractor, constraints, weights)
        return Solution(book, draft, extractor.stats, scored, beats_control)

    solution = solution_from(draft, beats_control=False)
    if is_lost(solution.scored) and (lenient := lenient_draft(book, constraints, weights.draft)):
        return solution_from(lenient, beats_control=True)
    return solution


def align(request: Request) -> Alignment:
    solution = solve(request)
    links = decode(solution.scored, request.constraints)
    signature = f"weights:{weights_for(request).digest}|vectors:{'no' if solution.book.vectors is None else 'yes'}"
    memory = BookCache.of(solution.book, solution.draft, solution.stats).pack()
    if not solution.beats_control and are_unrelated(request.constraints.shape, links):
        # The model takes for granted that the texts correspond, so its confidence in a pair means nothing here.
        links = [replace(link, confidence=0.0) if link.is_pair else link for link in links]
        return Alignment(tuple(links), cautions=(Caution.UNRELATED,), signature=signature, memory=memory)
    links = mark_moves(solution.draft.drafter.bitext, solution.draft.counts, links)
    return Alignment(tuple(links), signature=signature, memory=memory)
