"""Training all the weights of the default method, each stage on what the earlier ones give it."""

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
from alignment.training.abridging import Liberties, abridge
from alignment.training.crf.draft_model import draft_example, train_draft
from alignment.training.crf.link_model import Piece, pieces_of, train_links
from alignment.training.crf.word_prior import train_word_prior, word_examples
from alignment.training.gold import Gold, unrelated_texts
from alignment.types import AlignmentError, Progress

FEWEST_LINKS = 50
FEWEST_WORD_PAIRS = 1000
# Each bitext is learnt from as it is, with and without word vectors, and in these copies.
COPIES = (
    Liberties(singles=0.1, paragraph_noise=0.05, excerpt=500),
    Liberties(singles=0.04, runs=0.005, chapters=1, insertions=3, clauses=0.12, splits=0.05, joins=0.03, excerpt=500),
    Liberties(singles=0.12, runs=0.02, clauses=0.25, splits=0.05, joins=0.04, target_share=0.95, excerpt=300),
    Liberties(singles=0.01, clauses=0.15, rewordings=0.015, splits=0.12, joins=0.06, shifts=0.04, excerpt=250),
    Liberties(chapters=1, insertions=4, rewordings=0.008, breaks=0.04, shifts=0.02, paragraph_noise=0.1, excerpt=500),
    Liberties(singles=0.06, runs=0.01, clauses=0.1, target_share=0.05, paragraph_noise=0.02, excerpt=300),
    Liberties(singles=0.005, verses=0.015, asides=0.015, excerpt=400),
    Liberties(singles=0.005, replacements=0.02, excerpt=400),
    Liberties(singles=0.015, clauses=0.05, splits=0.1, joins=0.03, excerpt=500),
    Liberties(singles=0.04, clauses=0.05, splits=0.03, joins=0.1, shifts=0.03, excerpt=500),
)
LESSONS = 3 + len(COPIES)  # a bitext


@dataclass
class RememberingEncoder:
    """The copies of a bitext share their words."""

    encoder: Encoder = field(default_factory=load_encoder)
    vectors: dict[str, Floats] = field(default_factory=dict)

    def knows(self, language: str) -> bool:
        return self.encoder.knows(language)

    def encode(self, words: Sequence[str]) -> Floats:
        new = [word for word in words if word not in self.vectors]
        self.vectors.update(zip(new, self.encoder.encode(new), strict=True))
        return np.stack([self.vectors[word] for word in words]) if words else self.encoder.encode(words)


def lessons(golds: list[Gold]) -> Iterator[tuple[Gold, bool]]:
    """Each bitext and its abridged copies, and whether to use word vectors."""
    for number, gold in enumerate(golds):
        unrelated = unrelated_texts(gold, golds)
        # Twice, so that the copies do not outweigh what translators really do.
        yield from [(gold.without_paragraphs(), True)] * 2
        yield gold.without_paragraphs(), False
        for copy, liberties in enumerate(COPIES):
            yield abridge(gold, liberties, f"training {copy}", unrelated), (number + copy) % 4 > 0


def train(golds: list[Gold], encoder: Encoder | None = None, progress: Progress = ignore_progress) -> Weights:
    golds = [gold for gold in golds if any(all(link) for link in gold.links)]
    if sum(len(gold.links) for gold in golds) < FEWEST_LINKS:
        raise AlignmentError(f"Training needs at least {FEWEST_LINKS} gold links.")
    encoder = encoder or RememberingEncoder()
    with one_blas_thread():
        progress("Training the word prior", 0.0)
        examples = [word_examples(gold, chosen) for gold in golds for chosen in (encoder, None)]
        # Languages that share no spelling and have no vectors say nothing about the prior.
        enough = sum(len(example.outcomes) for example in examples) >= FEWEST_WORD_PAIRS
        words = train_word_prior(examples) if enough else shipped_weights().words

        def read(lesson: tuple[Gold, bool]) -> tuple[Gold, Book]:
            gold, vectors = lesson
            return gold, read_book(gold.source, gold.target, encoder if vectors else None, None, words)

        progress("Training the draft", 0.2)
        books = in_parallel(read, (lesson for lesson in lessons(golds) if any(all(link) for link in lesson[0].links)))
        draft = train_draft(
            [
                draft_example(*book, has_learnt=n % 5 > 1)
                for n, book in enumerate(books)
                if n % LESSONS == 0 or n % 4 == 0
            ]
        )

        def pieces(lesson: tuple[Gold, Book]) -> list[Piece]:
            gold, book = lesson
            found = draft_book(book, Constraints.checked(book.bitext.shape), draft, ignore_progress)
            return pieces_of(
                gold,
                found.scored,
                FeatureExtractor(found.drafter, found.scored, book.vectors, book.vocabulary.is_name, None),
            )

        progress("Training the full model", 0.5)
        pairs, nulls, transitions = train_links([piece for some in in_parallel(pieces, books) for piece in some])
    return Weights(
        words, draft, pairs, nulls, transitions, {f"{gold.set_name}/{gold.name}": gold.fingerprint() for gold in golds}
    )
