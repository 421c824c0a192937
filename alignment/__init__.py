"""Sentences in, links out. docs/api.md says which of these names are public."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from alignment.flags import DOUBT_THRESHOLD, find_passages, flag_link
from alignment.methods import METHODS
from alignment.types import Alignment, AlignmentError, Caution, Dictionary, Flag, Link, Passage, Phrase, Text

if TYPE_CHECKING:
    from alignment.api import align
    from alignment.nbest import study_passage
    from alignment.phrases.aligner import align_phrases
    from alignment.warmup import preload, warm_up

__all__ = [
    "DOUBT_THRESHOLD",
    "METHODS",
    "Alignment",
    "AlignmentError",
    "Caution",
    "Dictionary",
    "Flag",
    "Link",
    "Passage",
    "Phrase",
    "Text",
    "align",
    "align_phrases",
    "find_passages",
    "flag_link",
    "preload",
    "study_passage",
    "warm_up",
]

# These bring in numba and scipy, which a process that only shows links should not pay for.
_ON_FIRST_USE = {
    "align": "api",
    "align_phrases": "phrases.aligner",
    "study_passage": "nbest",
    "preload": "warmup",
    "warm_up": "warmup",
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> Any:
        if name not in _ON_FIRST_USE:
            raise AttributeError(f"module 'alignment' has no attribute {name!r}")
        return getattr(import_module(f"alignment.{_ON_FIRST_USE[name]}"), name)
