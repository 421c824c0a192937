"""Gold sentence alignments: folders of `source.txt`, `target.txt` and `gold.txt`."""

import hashlib
import json
import re
from collections.abc import Iterable
from dataclasses import dataclass, replace
from pathlib import Path

from alignment.types import AlignmentError, Link, Text

# A gold link may cross another or skip a sentence, so each side is a list of sentence numbers, not a range.
GoldLink = tuple[tuple[int, ...], tuple[int, ...]]

# Two bitexts share a text if they have this many long sentences in common. Short ones recur by chance.
MIN_SHARED_SENTENCES = 5
MAX_SHORT_SENTENCE = 30  # characters


@dataclass(frozen=True)
class Excerpt:
    """Where a bitext lies in the longer texts that it was cut from. Each field has the source, then the target."""

    sentences: tuple[range, range]
    totals: tuple[int, int]


@dataclass(frozen=True)
class Gold:
    """Two texts and their reference links."""

    set_name: str
    name: str
    source: Text
    target: Text
    links: tuple[GoldLink, ...]
    excerpt: Excerpt | None = None

    @property
    def has_pairs(self) -> bool:
        """Whether any link has sentences on both sides."""
        return any(all(link) for link in self.links)

    def covered_part(self) -> "Gold":
        """Each text from its first linked sentence to its last. Outside that, the right links are unknown."""
        linked = [[number for link in self.links for number in link[side]] for side in (0, 1)]
        if not all(linked):
            return self
        source, target = (range(min(numbers), max(numbers) + 1) for numbers in linked)
        totals = len(self.source.sentences), len(self.target.sentences)
        if (len(source), len(target)) == totals:
            return self
        links = tuple(
            (tuple(i - source.start for i in rows), tuple(j - target.start for j in columns))
            for rows, columns in self.links
        )
        excerpt = Excerpt((source, target), totals)
        return Gold(self.set_name, self.name, _cut(self.source, source), _cut(self.target, target), links, excerpt)

    def numbered_as_in_files(self, links: Iterable[Link]) -> list[Link]:
        """Predicted links, renumbered to count the sentences that `covered_part` cut from the start."""
        i, j = (part.start for part in self.excerpt.sentences) if self.excerpt else (0, 0)
        return [replace(link, source=_shifted(link.source, i), target=_shifted(link.target, j)) for link in links]

    def without_paragraphs(self) -> "Gold":
        source, target = (replace(text, paragraph_starts=()) for text in (self.source, self.target))
        return replace(self, source=source, target=target)

    def fingerprint(self) -> str:
        """A hash of the letters, which does not depend on tokenisation or on which side is the source."""
        sides = sorted("".join(filter(str.isalpha, "".join(text.sentences))) for text in (self.source, self.target))
        return hashlib.sha256("".join(sides).encode()).hexdigest()[:12]

    def swapped(self) -> "Gold":
        return replace(self, source=self.target, target=self.source, links=tuple((b, a) for a, b in self.links))


def _cut(text: Text, part: range) -> Text:
    starts = [start - part.start for start in text.paragraph_starts if part.start < start < part.stop]
    sentences = text.sentences[part.start : part.stop]
    return replace(text, sentences=sentences, paragraph_starts=[0, *starts] if text.paragraph_starts else ())


def _shifted(numbers: range, by: int) -> range:
    return range(numbers.start + by, numbers.stop + by)


def set_name_for(source: Text, target: Text, name: str) -> str:
    """Such as `de-fr-test` for the bitext `test0`. A corpus's development and test parts are never pooled."""
    part = re.match(r"(dev|test)(?![a-z])", name)
    return f"{source.language}-{target.language}" + (f"-{part[1]}" if part else "")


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
    links = read_links(folder / "gold.txt", source, target)
    return Gold(folder.resolve().parent.name, folder.resolve().name, source, target, links)


def read_links(path: Path, source: Text, target: Text) -> tuple[GoldLink, ...]:
    """Reads lines such as `[0, 1]:[0]`."""
    links = []
    for number, line in enumerate(read_lines(path), 1):
        if line.strip():
            try:
                first, second = (tuple(map(int, json.loads(side))) for side in line.split(":")[:2])
            except (ValueError, TypeError) as error:
                raise AlignmentError(f"{path}, line {number}: not a link like [0, 1]:[0].") from error
            for numbers, text in ((first, source), (second, target)):
                if not all(0 <= sentence < len(text.sentences) for sentence in numbers):
                    raise AlignmentError(f"{path}, line {number}: there is no such sentence.")
            links.append((first, second))
    return tuple(links)


def write_links(path: Path, links: Iterable[Link]) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text("".join(f"{list(link.source)}:{list(link.target)}:{link.confidence:.6f}\n" for link in links))


def group_by_shared_text(golds: list[Gold]) -> list[list[Gold]]:
    """Bitexts that share a text must be left out of training together."""
    groups: list[tuple[set[str], list[Gold]]] = []
    for gold in golds:
        lines = (*gold.source.sentences, *gold.target.sentences)
        sentences = {line for line in lines if len(line) > MAX_SHORT_SENTENCE}
        related = [group for group in groups if len(group[0] & sentences) >= MIN_SHARED_SENTENCES]
        groups = [group for group in groups if all(group is not other for other in related)]
        members = [member for _, others in related for member in others]
        groups.append((sentences.union(*(shared for shared, _ in related)), [*members, gold]))
    return [members for _, members in groups]


def unrelated_texts(gold: Gold, golds: list[Gold]) -> list[Text]:
    """Both sides of each bitext in `golds` that is a different book from `gold`, which must be among them."""
    related = next(group for group in group_by_shared_text(golds) if gold in group)
    others = (other for other in golds if other.name != gold.name and other not in related)
    return [text for other in others for text in (other.source, other.target)]
