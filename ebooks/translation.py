"""Puts errors and the labels of exports into the user's language. They are English unless the site says otherwise."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from gettext import GNUTranslations, NullTranslations
from pathlib import Path


@dataclass(frozen=True, slots=True)
class Catalog:
    """It names a file, so that it can be passed to a parser's child process."""

    language: str = "en"
    path: Path | None = None  # a compiled gettext catalog


_find_catalog: Callable[[], Catalog] = Catalog


def use_catalogs(find: Callable[[], Catalog]) -> None:
    """`find` is called for each message, since each request has its own language."""
    global _find_catalog
    _find_catalog = find


def current_catalog() -> Catalog:
    return _find_catalog()


def gettext(message: str) -> str:
    return _read(current_catalog().path).gettext(message)


def gettext_noop(message: str) -> str:
    """Marks a constant for the translators. `gettext` translates it where it is used."""
    return message


@cache
def _read(path: Path | None) -> NullTranslations:
    if path is None:
        return NullTranslations()
    with path.open("rb") as file:
        return GNUTranslations(file)
