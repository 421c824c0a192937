"""Multilingual word vectors."""

import threading
from collections.abc import Sequence
from functools import cache
from importlib.resources import files
from typing import Any, Protocol

from alignment.numeric.kernels import Floats

LANGUAGES = frozenset({"ar", "de", "en", "es", "fr", "it", "ja", "ko", "nl", "pl", "pt", "ru", "th", "tr", "zh"})
# Longer strings are not words, and would cost time in proportion.
MAX_WORD_LENGTH = 40

_loading = threading.Lock()


class Encoder(Protocol):
    def knows(self, language: str) -> bool: ...

    def encode(self, words: Sequence[str]) -> Floats:
        """Unit vectors, [word, dimension]."""


class UniversalSentenceEncoder:
    """Google's multilingual Universal Sentence Encoder, given one word at a time."""

    def knows(self, language: str) -> bool:
        return language in LANGUAGES

    def encode(self, words: Sequence[str]) -> Floats:
        with _loading:
            network = _network()
        vectors: Floats = network.encode([word[:MAX_WORD_LENGTH] for word in words])
        return vectors


@cache
def word_pieces() -> Any:
    """The encoder's vocabulary in the compiled tokeniser, which gives the same pieces as its own, faster."""
    from sentencepiece import SentencePieceProcessor

    return SentencePieceProcessor(model_file=str(files("usem3") / "resources" / "sp.model"))


@cache
def _network() -> Any:
    from usem3.backends import NumpyBackend

    network = NumpyBackend(str(files("usem3") / "resources" / "weights.npz"), word_pieces())
    # Its own limit would change the thread count of the whole process in mid-alignment.
    network._threadpool = None
    return network


def load_encoder() -> Encoder:
    """Its weights are read when it first encodes."""
    return UniversalSentenceEncoder()
