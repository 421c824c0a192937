"""Sentences in, links out. docs/api.md says which of these names are public."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from alignment.dictionary import Dictionary
from alignment.flags import DOUBT_THRESHOLD, find_passages, flag_link
from alignment.links import Alignment, AlignmentError, Caution, Flag, Link, Passage, Text
from alignment.methods import METHODS

if TYPE_CHECKING:
    from alignment.aligning import align
    from alignment.study import study_passage
    from alignment.warming import preload, warm_up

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
    "Text",
    "align",
    "find_passages",
    "flag_link",
    "preload",
    "study_passage",
    "warm_up",
]

# These bring in numba and scipy, which a process that only shows links should not pay for.
_ON_FIRST_USE = {"align": "aligning", "study_passage": "study", "preload": "warming", "warm_up": "warming"}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> Any:
        if name not in _ON_FIRST_USE:
            raise AttributeError(f"module 'alignment' has no attribute {name!r}")
        return getattr(import_module(f"alignment.{_ON_FIRST_USE[name]}"), name)
