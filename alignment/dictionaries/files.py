"""Unpacks and decodes a dictionary's files, within a limit on size."""

import bz2
import codecs
import gzip
import lzma
import re
import tarfile
import zipfile
import zlib
from collections.abc import Callable, Mapping
from io import BytesIO
from pathlib import PurePosixPath
from typing import Any

from alignment.dictionaries.listing import DictionaryError

MAX_DICTIONARY_BYTES = 512 * 2**20  # unpacked; FreeDict's largest TEI files need most of it

Decode = Callable[[bytes, str], str]  # content and file name

_COMPRESSIONS: dict[bytes, Callable[[BytesIO], Any]] = {
    b"\x1f\x8b": gzip.open,
    b"\xfd7zXZ": lzma.open,
    b"BZh.1AY&SY": bz2.open,
}
# `zipfile` raises RuntimeError for a password or an unknown method of compression.
_DAMAGE = (OSError, EOFError, RuntimeError, zlib.error, lzma.LZMAError, tarfile.TarError, zipfile.BadZipFile)
_TAR_SIGNATURE_BYTES = slice(257, 262)
_PACKED_SUFFIXES = (".dz", ".gz", ".xz", ".bz2")
_WANTED_MEMBERS = (".index", ".dict", ".dict.dz", ".tei", ".ifo", ".idx", ".idx.gz", ".syn")
_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}


def check_size(name: str, size: int) -> None:
    if size > MAX_DICTIONARY_BYTES:
        raise DictionaryError(name, f"it is larger than the limit of {MAX_DICTIONARY_BYTES // 2**20} MB.")


def unpacked(files: Mapping[str, bytes]) -> dict[str, bytes]:
    """The files' contents by name, with suffixes such as `.gz` removed. An archive gives its dictionary files."""
    found: dict[str, bytes] = {}
    for name, packed in files.items():
        try:
            content = _decompressed(name, packed)
            members = _members(name, content) if content[_TAR_SIGNATURE_BYTES] == b"ustar" else {name: content}
            if content.startswith(b"PK\x03\x04") and zipfile.is_zipfile(BytesIO(content)):
                members = _zip_members(name, content) or members
        except _DAMAGE as error:
            raise DictionaryError(name, "it is damaged or cut short. Download it again.") from error
        for member, content in members.items():
            found[member.rpartition(".")[0] if member.endswith(_PACKED_SUFFIXES) else member] = content
        check_size(name, sum(map(len, found.values())))
    return found


def _decompressed(name: str, content: bytes) -> bytes:
    for signature, opened in _COMPRESSIONS.items():
        if re.match(signature, content):
            with opened(BytesIO(content)) as file:
                content = file.read(MAX_DICTIONARY_BYTES + 1)
            break
    check_size(name, len(content))
    return content


def _members(name: str, content: bytes) -> dict[str, bytes]:
    members: dict[str, bytes] = {}
    with tarfile.open(fileobj=BytesIO(content), mode="r:") as archive:
        for member in archive:
            if member.isfile() and member.name.endswith(_WANTED_MEMBERS) and (file := archive.extractfile(member)):
                check_size(name, member.size + sum(map(len, members.values())))
                members[PurePosixPath(member.name).name] = _decompressed(name, file.read())
    if not members:
        raise DictionaryError(
            name, "the archive holds no dictd, TEI or StarDict dictionary. Choose FreeDict's dictd download."
        )
    return members


def _zip_members(name: str, content: bytes) -> dict[str, bytes]:
    members: dict[str, bytes] = {}
    with zipfile.ZipFile(BytesIO(content)) as archive:
        for member in archive.infolist():
            own_name = PurePosixPath(member.filename).name
            if own_name.endswith(_WANTED_MEMBERS) and not own_name.startswith("._"):
                check_size(name, member.file_size + sum(map(len, members.values())))
                members[own_name] = _decompressed(name, archive.read(member))
    return members


def decode_unicode(content: bytes, name: str) -> str:
    """Decodes UTF-8, or the encoding that a byte-order mark names. Legacy code pages are refused."""
    encoding = next((encoding for mark, encoding in _BYTE_ORDER_MARKS.items() if content.startswith(mark)), "utf-8-sig")
    try:
        text = content.decode(encoding)
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
        raise DictionaryError(name, f"line {line} is not UTF-8. Save the file as UTF-8.") from error
    if "\0" in text:
        raise DictionaryError(name, "it is not UTF-8 text. Save it as UTF-8.")
    return text.replace("\r\n", "\n").replace("\r", "\n")
