"""The default method, from texts to flagged links."""

from dataclasses import dataclass, replace

from alignment.methods.crf import relearning
from alignment.methods.crf.book import Book, read_book, with_guessed_words
from alignment.methods.crf.book_cache import BookCache
from alignment.methods.crf.decision import decode, rescore
from alignment.methods.crf.draft import ScoredLattice
from alignment.methods.crf.drafting import Draft, draft_book
from alignment.methods.crf.features import FeatureExtractor
from alignment.methods.crf.lenient import LOST_POSTERIOR, lenient_draft
from alignment.methods.crf.moves import mark_moves
from alignment.methods.crf.relatedness import are_unrelated
from alignment.methods.crf.translation_stats import TranslationStats
from alignment.methods.crf.weights import Weights, shipped_weights
from alignment.methods.request import Request
from alignment.types import Alignment, Caution

# Sentences of both texts. A longer book has enough words to learn from, and more drafts would be slow.
SHORT_TEXTS = 3000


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
    weights = weights_for(request)
    request.progress("Comparing the two vocabularies", 0.05)
    book = read_book(request.source, request.target, request.encoder, request.dictionary, weights.words)
    draft = draft_book(book, request.constraints, weights.draft, request.progress)
    request.progress("Weighing the close calls", 0.85)
    solution = _rescored(request, book, draft, beats_control=False)
    return _try_harder(request, solution) if sum(request.constraints.shape) <= SHORT_TEXTS else solution


def _rescored(request: Request, book: Book, draft: Draft, beats_control: bool) -> Solution:
    extractor = FeatureExtractor(draft.drafter, draft.scored, book.vectors, book.vocabulary.is_name, None)
    scored = rescore(draft.scored, extractor, request.constraints, weights_for(request))
    return Solution(book, draft, extractor.stats, scored, beats_control)


def _try_harder(request: Request, solution: Solution) -> Solution:
    """Further drafts for short texts whose pairs are in doubt."""
    book, weights, constraints = solution.book, weights_for(request), request.constraints
    if solution.scored.mean_posterior() < LOST_POSTERIOR:
        if request.encoder and book.word_vectors is None:
            book = with_guessed_words(book, request.encoder, request.dictionary, weights.words)
        if lenient := lenient_draft(book, constraints, weights.draft):
            solution = _rescored(request, book, lenient, beats_control=True)
    # Unrelated texts are left as they are: learning from their chance pairs would make those look sure.
    if relearning.is_in_doubt(book, solution.scored) and (
        solution.beats_control or not are_unrelated(constraints.shape, decode(solution.scored, constraints))
    ):
        for _ in range(relearning.ROUNDS):
            draft = relearning.relearn(book, solution.draft, solution.scored)
            solution = _rescored(request, book, draft, solution.beats_control)
            solution = replace(solution, scored=relearning.with_dearer_nulls(solution.scored))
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
