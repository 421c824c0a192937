"""Why a file was refused."""


class BookError(Exception):
    """`code` is stable for programs; `str()` is one line with the file, the cause and what to do."""

    def __init__(self, code: str, cause: str, remedy: str, name: str = "") -> None:
        super().__init__(code, cause, remedy, name)
        self.code = code
        self.cause = cause
        self.remedy = remedy
        self.name = name

    def __str__(self) -> str:
        message = f"{self.name}: {self.cause}. {self.remedy}." if self.name else f"{self.cause}. {self.remedy}."
        return " ".join("".join(c if c.isprintable() else " " for c in message).split())

    def naming(self, name: str) -> "BookError":
        return BookError(self.code, self.cause, self.remedy, self.name or name)


def damaged(what: str) -> BookError:
    return BookError("damaged", what, "Download or export it again")


def protected() -> BookError:
    return BookError("drm", "the book is locked with DRM", "Use a copy without DRM")
