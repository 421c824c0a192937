"""Finding gold alignments, in either layout."""

from collections.abc import Iterable
from pathlib import Path

from alignment.training.gold import Gold, read_folder
from alignment.training.xces import find_xces
from alignment.types import AlignmentError


def find_gold(paths: Iterable[Path]) -> list[Gold]:
    """Every bitext at or below these paths."""
    found = []
    for path in paths:
        if not path.exists():
            raise AlignmentError(f"{path} does not exist.")
        here = [read_folder(links.parent) for links in sorted(path.rglob("gold.txt"))] + find_xces(path)
        if not here:
            raise AlignmentError(f"{path} holds no gold alignment: no gold.txt and no XCES file.")
        found += here
    return found
