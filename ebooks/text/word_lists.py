"""Lists of words written as running text, which reads better than a column of string literals."""

import re

# What file managers, shops and e-book libraries leave beside a book's files.
SIDE_FILES = re.compile(
    r"[.~].*|thumbs\.db|desktop\.ini|(?:read[ _-]?me|licen[cs]e|lisez-?moi|liesmich)(?:\.\w{1,4})?"
    r"|.*\.(?:jpe?g|png|gif|webp|opf|css|json|nfo|url|plist)",
    re.IGNORECASE,
)


def word_list(text: str) -> list[str]:
    return text.split()


def word_set(text: str) -> frozenset[str]:
    return frozenset(text.split())
