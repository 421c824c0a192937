"""Translation units: the pairs of texts read from a table or a translation memory."""

from collections.abc import Sequence
from dataclasses import dataclass

from ebooks.errors import BookError
from ebooks.translation import gettext


@dataclass(frozen=True, slots=True)
class Unit:
    source: str
    target: str
    confidence: float = 1.0


@dataclass(frozen=True, slots=True)
class Units:
    units: Sequence[Unit]
    languages: tuple[str, str]  # empty where the file does not say
    title: str = ""
    author: str = ""


def read_confidence(text: str, where: str) -> float:
    """Parse a confidence from 0 to 1. A decimal comma and a percentage are accepted, and empty means 1."""
    number = text.strip().replace(",", ".")
    try:
        confidence = float(number.removesuffix("%") or 1) / (100 if number.endswith("%") else 1)
    except ValueError:
        confidence = -1
    if not 0 <= confidence <= 1:
        cause = gettext("%(where)s has the confidence %(value)s") % {"where": where, "value": repr(text[:20])}
        raise BookError("bad_confidence", cause, gettext("Make it a number from 0 to 1, or leave it empty"))
    return confidence
