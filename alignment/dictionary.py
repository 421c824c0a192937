"""A bilingual word list, as the aligners use it."""

from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Dictionary:
    entries: tuple[tuple[str, str], ...]  # (source word, target word)

    def reversed(self) -> "Dictionary":
        return Dictionary(tuple((target, source) for source, target in self.entries))
