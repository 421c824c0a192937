"""Read members of a ZIP archive in memory, within limits. Nothing is ever unpacked to disk."""

import io
import posixpath
import struct
import unicodedata
import zipfile
import zlib
from contextlib import suppress
from urllib.parse import unquote

from ebooks import limits
from ebooks.errors import BookError, damaged
from ebooks.translation import gettext

_ZIP_ERRORS = (zipfile.BadZipFile, zlib.error, struct.error, EOFError, ValueError, NotImplementedError, OverflowError)
_MIN_SIZE_FOR_RATIO_CHECK = 2**20


class Archive:
    def __init__(self, content: bytes) -> None:
        # Counted first, because listing millions of entries would itself take too long.
        limits.check_limit(content.count(b"PK\x01\x02"), limits.MAX_ENTRIES, "entries in an archive")
        try:
            self._zip = zipfile.ZipFile(io.BytesIO(content))
        except _ZIP_ERRORS:
            raise damaged(gettext("the archive is damaged or incomplete")) from None
        members = [member for member in self._zip.infolist() if not member.filename.endswith("/")]
        if any(member.flag_bits & 1 for member in members):
            raise BookError(
                "password",
                gettext("the archive is protected by a password"),
                gettext("Unpack it and use the book inside"),
            )
        self.unpacked_size = sum(member.file_size for member in members)
        limits.check_size(self.unpacked_size, limits.MAX_UNPACKED_BYTES, "when unpacked")
        for member in members:
            if member.file_size > _MIN_SIZE_FOR_RATIO_CHECK:
                ratio = member.file_size // max(1, member.compress_size)
                limits.check_limit(ratio, limits.MAX_RATIO, "to 1 in compression", "Check that it is a book")
        self.names = [_name_of(member) for member in members]
        named = list(zip(self.names, members, strict=True))
        # Links in books made on Windows often differ from the file names in letter case.
        self._members = {name.casefold(): member for name, member in named} | dict(named)
        self._text_bytes = 0

    def _find(self, name: str) -> zipfile.ZipInfo | None:
        return self._members.get(name) or self._members.get(name.casefold())

    def __contains__(self, name: str) -> bool:
        return self._find(name) is not None

    def read(self, name: str) -> bytes:
        """Unpack a text or markup member. Its size counts towards the limit on text."""
        member = self._find(name)
        self._text_bytes += member.file_size if member else 0
        limits.check_size(self._text_bytes, limits.MAX_TEXT_BYTES, "of text")
        return self._unpack(name)

    def read_book(self, name: str) -> bytes:
        """Unpack a member that is a whole book file."""
        member = self._find(name)
        limits.check_size(member.file_size if member else 0, limits.MAX_UPLOAD_BYTES, "for one edition")
        return self._unpack(name)

    def read_picture(self, name: str) -> bytes:
        """Unpack a picture. A missing or oversized one gives empty bytes, so that the book can still be read."""
        member = self._find(name)
        return self._unpack(name) if member and member.file_size <= limits.MAX_UPLOAD_BYTES else b""

    def _unpack(self, name: str) -> bytes:
        member = self._find(name)
        if member is None:
            raise damaged(gettext("its part %(name)s is missing") % {"name": repr(name[:100])})
        # `zipfile` does not limit the output of other compression methods, whatever size the entry declares.
        if member.compress_type not in {zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED}:
            raise BookError(
                "unsupported",
                gettext("the archive uses an unusual compression"),
                gettext("Pack it again as a plain ZIP"),
            )
        try:
            with self._zip.open(member) as stream:
                return stream.read(member.file_size + 1)
        except _ZIP_ERRORS:
            raise damaged(gettext("its part %(name)s is damaged") % {"name": repr(name[:100])}) from None


def _name_of(member: zipfile.ZipInfo) -> str:
    name = member.filename
    if not member.flag_bits & 0x800:
        # Many packers write UTF-8 names without setting the flag that says so.
        with suppress(UnicodeError):
            name = name.encode("cp437").decode()
    return unicodedata.normalize("NFC", name.replace("\\", "/"))


def resolve_link(base: str, link: str) -> str:
    """Resolve a link found in the member `base` to a member's name, keeping any "#fragment"."""
    path, _, fragment = link.strip().partition("#")
    if path:
        path = posixpath.normpath(posixpath.join(posixpath.dirname(base), unquote(path))).lstrip("/")
    return unicodedata.normalize("NFC", (path or base) + (f"#{unquote(fragment)}" if fragment else ""))
