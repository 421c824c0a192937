"""The pieces into which the encoder cuts words. Tokenising needs them too, and should not wait for the kernels."""

from functools import cache
from importlib.resources import files
from typing import Any

# Longer strings are not words, and would cost time in proportion.
MAX_WORD_LENGTH = 40


@cache
def word_pieces() -> Any:
    """The encoder's vocabulary in the compiled tokeniser, which gives the same pieces as its own, faster."""
    from sentencepiece import SentencePieceProcessor

    return SentencePieceProcessor(model_file=str(files("usem3") / "resources" / "sp.model"))
