"""Stream a writer's output as chunks of bytes, plain or zipped."""

import io
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from _typeshed import ReadableBuffer

CHUNK_LENGTH = 2**16


def encoded(parts: Iterable[str]) -> Iterator[bytes]:
    held: list[str] = []
    length = 0
    for part in parts:
        held.append(part)
        length += len(part)
        if length >= CHUNK_LENGTH:
            yield "".join(held).encode(errors="replace")
            held, length = [], 0
    yield "".join(held).encode(errors="replace")


def zipped(members: Iterable[tuple[str, Iterable[bytes]]]) -> Iterator[bytes]:
    """A ZIP archive, a member at a time. The same members give the same bytes."""
    import zipfile

    buffer = _StreamBuffer()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, chunks in members:
            entry = zipfile.ZipInfo(name)
            entry.external_attr = 0o644 << 16
            # An EPUB's "mimetype" must be uncompressed: e-readers look for it at a fixed place in the file.
            entry.compress_type = zipfile.ZIP_STORED if name == "mimetype" else zipfile.ZIP_DEFLATED
            with archive.open(entry, "w") as member:
                member.writelines(chunks)
            yield buffer.take()
    yield buffer.take()


class _StreamBuffer(io.RawIOBase):
    """A seekable file that keeps only the bytes not yet sent.

    On a stream that cannot seek, `zipfile` writes each member's size after its data, which some e-readers reject.
    """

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
