"""The error raised when a file is refused."""

from collections.abc import Iterator
from contextlib import contextmanager

from ebooks.translation import gettext


class BookError(Exception):
    """`code` is stable for programs; `str()` is one line with the file, the cause and what to do."""

    def __init__(self, code: str, cause: str, remedy: str, name: str = "") -> None:
        super().__init__(code, cause, remedy, name)
        self.code = code
        self.cause = cause
        self.remedy = remedy
        self.name = name

    def __str__(self) -> str:
        message = gettext("%(cause)s. %(remedy)s.") % {"cause": self.cause, "remedy": self.remedy}
        message = f"{self.name}: {message}" if self.name else message
        return " ".join("".join(c if c.isprintable() else " " for c in message).split())


@contextmanager
def naming_file(name: str) -> Iterator[None]:
    """Add the file's name to any `BookError` that is raised inside the block without one."""
    try:
        yield
    except BookError as error:
        raise BookError(error.code, error.cause, error.remedy, error.name or name) from None


def damaged(what: str) -> BookError:
    return BookError("damaged", what, gettext("Download or export it again"))


def protected() -> BookError:
    return BookError("drm", gettext("the book is locked with DRM"), gettext("Use a copy without DRM"))
