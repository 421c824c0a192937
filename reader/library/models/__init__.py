"""The library's tables."""

from reader.library.areas import Side
from reader.library.models.alignments import Alignment, AreaModel, Link, Memory, Passage
from reader.library.models.books import Book, Edition, Guest, LooseFile, Picture, Volume
from reader.library.models.jobs import Job
from reader.library.models.text import Block, Chapter, Sentence

__all__ = [
    "Alignment",
    "AreaModel",
    "Block",
    "Book",
    "Chapter",
    "Edition",
    "Guest",
    "Job",
    "Link",
    "LooseFile",
    "Memory",
    "Passage",
    "Picture",
    "Sentence",
    "Side",
    "Volume",
]
