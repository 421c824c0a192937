"""Turns what a writer yields into pieces of a size worth sending."""

import io
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from _typeshed import ReadableBuffer

PIECE_LENGTH = 2**16


def encoded(parts: Iterable[str]) -> Iterator[bytes]:
    held: list[str] = []
    length = 0
    for part in parts:
        held.append(part)
        length += len(part)
        if length >= PIECE_LENGTH:
            yield "".join(held).encode(errors="replace")
            held, length = [], 0
    yield "".join(held).encode(errors="replace")


def zipped(members: Iterable[tuple[str, Iterable[bytes]]]) -> Iterator[bytes]:
    """A ZIP archive, a member at a time. The same members give the same bytes."""
    import zipfile

    tail = _Tail()
    with zipfile.ZipFile(tail, "w") as archive:
        for name, pieces in members:
            entry = zipfile.ZipInfo(name)
            entry.external_attr = 0o644 << 16
            # E-readers look for an EPUB's media type at a fixed offset.
            entry.compress_type = zipfile.ZIP_STORED if name == "mimetype" else zipfile.ZIP_DEFLATED
            with archive.open(entry, "w") as member:
                member.writelines(pieces)
            yield tail.take()
    yield tail.take()


class _Tail(io.RawIOBase):
    """The unsent end of a file. Given a pipe, `zipfile` would put sizes after the data, which EPUB readers dislike."""

    def __init__(self) -> None:
        self._sent = 0
        self._unsent = io.BytesIO()

    def write(self, content: "ReadableBuffer") -> int:
        return self._unsent.write(content)

    def tell(self) -> int:
        return self._sent + self._unsent.tell()

    def seek(self, offset: int, whence: int = io.SEEK_SET) -> int:
        return self._sent + self._unsent.seek(offset - self._sent if whence == io.SEEK_SET else offset, whence)

    def take(self) -> bytes:
        content, self._unsent = self._unsent.getvalue(), io.BytesIO()
        self._sent += len(content)
        return content
