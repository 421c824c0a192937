"""The stored form of a dictionary's entries. A look-up reads one small row, however large the dictionary is.

Headwords are spread over `SHARDS` rows by a checksum, and each row is compressed JSON.
Stored data and a migration depend on this form, so it must not change.
"""

import json
import zlib
from collections import defaultdict
from collections.abc import Iterable, Iterator

from alignment.dictionaries.listing import Article
from alignment.text.tokens import normalise

SHARDS = 4096


def number_of(key: str) -> int:
    return zlib.crc32(key.encode(errors="replace")) % SHARDS


def into_shards(articles: Iterable[Article], language: str) -> Iterator[tuple[int, bytes]]:
    """An entry is found under each of its headwords."""
    shards: dict[int, list[str]] = defaultdict(list)
    encode = json.JSONEncoder(ensure_ascii=False, separators=(",", ":")).encode
    for headwords, *rest in articles:
        for key in {normalise(word, language) for word in headwords} if rest[0] else ():
            shards[number_of(key)].append(encode([key, headwords[0], *rest]))
    for number, rows in sorted(shards.items()):
        yield number, zlib.compress(f"[{','.join(rows)}]".encode(errors="replace"))


def articles_in(content: bytes | memoryview, key: str) -> list[Article]:
    return [Article([headword], *rest) for own, headword, *rest in json.loads(zlib.decompress(content)) if own == key]
