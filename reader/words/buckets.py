"""The stored form of the word index. A row for each word would take several times the size of the book.

The dictionary forms of one text are spread over `BUCKETS` rows by a checksum. Each row is compressed JSON.
Stored data and a migration depend on this form, so it must not change.
"""

import json
import zlib
from collections import defaultdict
from collections.abc import Iterable
from functools import lru_cache
from itertools import accumulate, pairwise
from typing import NamedTuple

from alignment.text.morphology import lemmas
from alignment.text.tokens import normalise

BUCKETS = 128


class Occurrence(NamedTuple):
    position: int
    word: str
    counterpart: str  # its sure counterpart, or nothing

    @property
    def positions(self) -> range:
        return range(self.position, self.position + len(self.word))


Bucket = dict[str, list[Occurrence]]  # by key, each in order of position


@lru_cache(maxsize=1 << 16)
def key_of(word: str, language: str) -> str:
    """What all the forms and spellings of a word share."""
    return normalise(lemmas([word], language)[0], language)


def number_of(key: str) -> int:
    return zlib.crc32(key.encode(errors="replace")) % BUCKETS


def into_buckets(occurrences: Iterable[Occurrence], language: str) -> dict[int, Bucket]:
    by_key: Bucket = defaultdict(list)
    for occurrence in occurrences:
        by_key[key_of(occurrence.word, language)].append(occurrence)
    buckets: dict[int, Bucket] = defaultdict(dict)
    for key, found in by_key.items():
        buckets[number_of(key)][key] = found
    return buckets


def compress(bucket: Bucket) -> bytes:
    columns = {}
    for key, found in bucket.items():
        positions, words, counterparts = zip(*found, strict=True)
        columns[key] = [after - before for before, after in pairwise((0, *positions))], words, counterparts
    return zlib.compress(json.dumps(columns, ensure_ascii=False, separators=(",", ":")).encode())


def decompress(content: bytes | memoryview, only: str | None = None) -> Bucket:
    return {
        key: list(map(Occurrence, accumulate(steps), words, counterparts))
        for key, (steps, words, counterparts) in json.loads(zlib.decompress(content)).items()
        if only in (None, key)
    }
