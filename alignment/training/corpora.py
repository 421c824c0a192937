"""Finding gold alignments in any supported layout."""

from collections.abc import Iterable
from pathlib import Path

from alignment.training.bleualign import find_bleualign
from alignment.training.gold import Gold, read_folder
from alignment.training.xces import find_xces
from alignment.types import AlignmentError


def find_gold(paths: Iterable[Path]) -> list[Gold]:
    """Every bitext at or below these paths, cut to the part that its links cover."""
    found = []
    for path in paths:
        if not path.exists():
            raise AlignmentError(f"{path} does not exist.")
        here = [read_folder(links.parent) for links in sorted(path.rglob("gold.txt"))]
        here += find_xces(path) + find_bleualign(path)
        if not here:
            raise AlignmentError(
                f"{path} holds no gold alignment: no gold.txt, no XCES or InterText file, "
                "and no Bleualign files such as dev.de, dev.fr and dev.defr."
            )
        found += [gold.covered_part() for gold in here]
    return found


def coverage_notes(golds: Iterable[Gold]) -> list[str]:
    """A line for the user about each bitext that was cut."""
    notes = []
    for gold in golds:
        if gold.excerpt:
            source, target = (
                f"{part.start + 1} to {part.stop} of {total}"
                for part, total in zip(gold.excerpt.sentences, gold.excerpt.totals, strict=True)
            )
            notes.append(
                f"the links of {gold.name} cover source sentences {source} and target sentences {target}. "
                "Only that part is used."
            )
    return notes
