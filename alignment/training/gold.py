"""Gold sentence alignments: folders of `source.txt`, `target.txt` and `gold.txt`."""

import hashlib
import json
from collections.abc import Iterable
from dataclasses import dataclass, replace
from pathlib import Path

from alignment.types import AlignmentError, Link, Text

# Gold links may cross or skip, so they list their sentences.
GoldLink = tuple[tuple[int, ...], tuple[int, ...]]


@dataclass(frozen=True)
class Gold:
    set_name: str
    name: str
    source: Text
    target: Text
    links: tuple[GoldLink, ...]

    def without_paragraphs(self) -> "Gold":
        source, target = (replace(text, paragraph_starts=()) for text in (self.source, self.target))
        return replace(self, source=source, target=target)

    def fingerprint(self) -> str:
        """Of its letters, whichever side comes first and however it is tokenised."""
        sides = sorted("".join(filter(str.isalpha, "".join(text.sentences))) for text in (self.source, self.target))
        return hashlib.sha256("".join(sides).encode()).hexdigest()[:12]

    def swapped(self) -> "Gold":
        return replace(self, source=self.target, target=self.source, links=tuple((b, a) for a, b in self.links))


def read_lines(path: Path) -> list[str]:
    try:
        return path.read_text(encoding="utf-8-sig").removesuffix("\n").split("\n")
    except UnicodeDecodeError as error:
        raise AlignmentError(f"{path} is not UTF-8 (byte {error.start}). Save it as UTF-8.") from error


def read_texts(folder: Path) -> tuple[Text, Text]:
    try:
        meta = json.loads("".join(read_lines(folder / "meta.json"))) if (folder / "meta.json").exists() else {}
        source, target = (
            Text(
                read_lines(folder / f"{side}.txt"),
                meta.get(side, "und"),
                meta.get("paragraph_starts", {}).get(side, ()),
            )
            for side in ("source", "target")
        )
    except (json.JSONDecodeError, AttributeError) as error:
        raise AlignmentError(f"{folder / 'meta.json'} is not the JSON object that was expected: {error}") from error
    return source, target


def read_folder(folder: Path) -> Gold:
    source, target = read_texts(folder)
    links = []
    for number, line in enumerate(read_lines(folder / "gold.txt"), 1):
        if line.strip():
            try:
                first, second = (tuple(map(int, json.loads(side))) for side in line.split(":")[:2])
            except (ValueError, TypeError) as error:
                raise AlignmentError(f"{folder / 'gold.txt'}, line {number}: not a link like [0, 1]:[0].") from error
            for numbers, text in ((first, source), (second, target)):
                if not all(0 <= sentence < len(text.sentences) for sentence in numbers):
                    raise AlignmentError(f"{folder / 'gold.txt'}, line {number}: there is no such sentence.")
            links.append((first, second))
    return Gold(folder.resolve().parent.name, folder.resolve().name, source, target, tuple(links))


def write_links(path: Path, links: Iterable[Link]) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text("".join(f"{list(link.source)}:{list(link.target)}:{link.confidence:.6f}\n" for link in links))


def group_by_shared_text(golds: list[Gold]) -> list[list[Gold]]:
    """Bitexts that share a text must be left out of training together."""
    groups: list[tuple[set[str], list[Gold]]] = []
    for gold in golds:
        sentences = {line for text in (gold.source, gold.target) for line in text.sentences if len(line) > 30}
        related = [group for group in groups if len(group[0] & sentences) >= 5]
        groups = [group for group in groups if all(group is not other for other in related)]
        members = [member for _, others in related for member in others]
        groups.append((sentences.union(*(lines for lines, _ in related)), [*members, gold]))
    return [members for _, members in groups]
