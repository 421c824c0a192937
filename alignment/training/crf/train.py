"""Training the default method in three stages: word prior, draft, full model. Each uses the earlier ones."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

import numpy as np

from alignment.methods.crf.book import Book, read_book
from alignment.methods.crf.drafting import draft_book
from alignment.methods.crf.features import FeatureExtractor
from alignment.methods.crf.weights import Weights, shipped_weights
from alignment.methods.request import ignore_progress
from alignment.numeric.kernels import Floats, in_parallel, one_blas_thread
from alignment.search.constraints import Constraints
from alignment.text.encoder import Encoder, load_encoder
from alignment.training.abridging import EditRates, abridge
from alignment.training.crf.draft_model import DraftExample, draft_example, train_draft
from alignment.training.crf.link_model import Batch, batches_of, train_links
from alignment.training.crf.word_prior import train_word_prior, word_examples
from alignment.training.gold import Gold, unrelated_texts
from alignment.types import AlignmentError, Progress

MIN_LINKS = 50
MIN_WORD_PAIRS = 1000
# The edited copies that are made of each bitext.
COPIES = (
    EditRates(singles=0.1, paragraph_noise=0.05, excerpt=500),
    EditRates(singles=0.04, runs=0.005, chapters=1, insertions=3, clauses=0.12, splits=0.05, joins=0.03, excerpt=500),
    EditRates(singles=0.12, runs=0.02, clauses=0.25, splits=0.05, joins=0.04, target_share=0.95, excerpt=300),
    EditRates(singles=0.01, clauses=0.15, rewordings=0.015, splits=0.12, joins=0.06, shifts=0.04, excerpt=250),
    EditRates(chapters=1, insertions=4, rewordings=0.008, breaks=0.04, shifts=0.02, paragraph_noise=0.1, excerpt=500),
    EditRates(singles=0.06, runs=0.01, clauses=0.1, target_share=0.05, paragraph_noise=0.02, excerpt=300),
    EditRates(singles=0.005, verses=0.015, asides=0.022, excerpt=400),
    EditRates(singles=0.005, replacements=0.02, excerpt=400),
    EditRates(singles=0.015, clauses=0.05, splits=0.1, joins=0.03, excerpt=500),
    EditRates(singles=0.04, clauses=0.05, splits=0.03, joins=0.1, shifts=0.03, excerpt=500),
)
UNEDITED_WITH_VECTORS = (True, True, False)  # repeated, so that the copies do not outweigh real translations
VERSIONS_PER_BITEXT = len(UNEDITED_WITH_VECTORS) + len(COPIES)
NO_VECTORS_STRIDE = 4  # every fourth copy has no word vectors, as with a language that the encoder lacks
DRAFT_STRIDE = 4  # the draft has few weights, so it trains on each original and every fourth version
# The aligner drafts before and after it learns the book's lexicon. Two examples in five stand for "before".
WITH_BOOK_LEXICON_CYCLE = (False, False, True, True, True)


@dataclass
class CachingEncoder:
    """Encodes each word once. The copies of a bitext have mostly the same words."""

    encoder: Encoder = field(default_factory=load_encoder)
    vectors: dict[str, Floats] = field(default_factory=dict)

    def knows(self, language: str) -> bool:
        return self.encoder.knows(language)

    def encode(self, words: Sequence[str]) -> Floats:
        new = [word for word in words if word not in self.vectors]
        self.vectors.update(zip(new, self.encoder.encode(new), strict=True))
        return np.stack([self.vectors[word] for word in words]) if words else self.encoder.encode(words)


def training_bitexts(golds: list[Gold]) -> Iterator[tuple[Gold, bool]]:
    """Yields each bitext and its edited copies, each with whether to use word vectors for it."""
    for number, gold in enumerate(golds):
        unrelated = unrelated_texts(gold, golds)
        for with_vectors in UNEDITED_WITH_VECTORS:
            yield gold.without_paragraphs(), with_vectors
        for copy, rates in enumerate(COPIES):
            yield abridge(gold, rates, f"training {copy}", unrelated), (number + copy) % NO_VECTORS_STRIDE > 0


def _draft_examples(books: list[tuple[Gold, Book]]) -> Iterator[DraftExample]:
    for number, (gold, book) in enumerate(books):
        if number % VERSIONS_PER_BITEXT == 0 or number % DRAFT_STRIDE == 0:
            yield draft_example(gold, book, WITH_BOOK_LEXICON_CYCLE[number % len(WITH_BOOK_LEXICON_CYCLE)])


def train(golds: list[Gold], encoder: Encoder | None = None, progress: Progress = ignore_progress) -> Weights:
    golds = [gold for gold in golds if gold.has_pairs]
    if sum(len(gold.links) for gold in golds) < MIN_LINKS:
        raise AlignmentError(f"Training needs at least {MIN_LINKS} gold links.")
    encoder = encoder or CachingEncoder()
    with one_blas_thread():
        progress("Training the word prior", 0.0)
        examples = [word_examples(gold, chosen) for gold in golds for chosen in (encoder, None)]
        # Languages with no shared spelling and no vectors give too few examples. Then the shipped prior is kept.
        enough = sum(len(example.outcomes) for example in examples) >= MIN_WORD_PAIRS
        words = train_word_prior(examples) if enough else shipped_weights().words

        def read(version: tuple[Gold, bool]) -> tuple[Gold, Book]:
            gold, vectors = version
            return gold, read_book(gold.source, gold.target, encoder if vectors else None, None, words)

        progress("Training the draft", 0.2)
        books = in_parallel(read, ((gold, vectors) for gold, vectors in training_bitexts(golds) if gold.has_pairs))
        draft = train_draft(list(_draft_examples(books)))

        def batches(bitext_and_book: tuple[Gold, Book]) -> list[Batch]:
            gold, book = bitext_and_book
            found = draft_book(book, Constraints.checked(book.bitext.shape), draft, ignore_progress)
            return batches_of(
                gold,
                found.scored,
                FeatureExtractor(found.drafter, found.scored, book.vectors, book.vocabulary.is_name, None),
            )

        progress("Training the full model", 0.5)
        pairs, nulls, transitions = train_links([batch for some in in_parallel(batches, books) for batch in some])
    return Weights(
        words, draft, pairs, nulls, transitions, {f"{gold.set_name}/{gold.name}": gold.fingerprint() for gold in golds}
    )
