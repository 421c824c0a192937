"""Find an edition's files on disk, in reading order."""

import io
import re
import zipfile
from pathlib import Path

from ebooks import limits
from ebooks.document import BookFile
from ebooks.errors import BookError, naming_file
from ebooks.text.labels import read_label
from ebooks.text.word_lists import SIDE_FILES
from ebooks.translation import gettext


def natural_key(name: str) -> tuple[tuple[str, int], ...]:
    """Sorts "tome-2" before "tome-10", and "vol IV" before "vol IX"."""
    stem = re.sub(r"\.[A-Za-z]\w{1,4}$", "", name)
    return tuple(
        (words.casefold(), _number(digits))
        for words, digits in re.findall(r"(?s)(.*?)(\d{1,18}|(?<![^\W_])[IVX]{1,6}(?![^\W_])|$)", stem)
    )


def _number(digits: str) -> int:
    if digits.isdecimal():
        return int(digits)
    label = read_label(digits)
    return label.number if label else -1


def read_files(path: Path, encoding: str = "") -> list[BookFile]:
    """Load one file, or the volumes in a folder in natural order."""
    paths = [path]
    if path.is_dir() and not _is_epub_folder(path):
        children = (child for child in path.iterdir() if not SIDE_FILES.fullmatch(child.name))
        paths = [child for child in children if child.is_file() or _is_epub_folder(child)]
        paths.sort(key=lambda child: (natural_key(child.name), child.name))
        if not paths:
            raise BookError(
                "empty",
                gettext("the folder holds no book"),
                gettext("Name a book file or a folder of volumes"),
                str(path),
            )
    files = []
    size = 0
    for volume in paths:
        with naming_file(volume.name), _zipped(volume) if volume.is_dir() else volume.open("rb") as stream:
            files.append(BookFile(volume.name, stream.read(limits.MAX_UPLOAD_BYTES + 1), encoding))
            size += len(files[-1].content)
            limits.check_size(size, limits.MAX_UPLOAD_BYTES, "for one edition")
    return files


def _is_epub_folder(path: Path) -> bool:
    """Apple Books keeps an EPUB unpacked."""
    return (path / "META-INF" / "container.xml").is_file()


def _zipped(folder: Path) -> io.BytesIO:
    """A symbolic link is left out, since it may lead to any file of the user's."""
    members = [path for path in sorted(folder.rglob("*")) if path.is_file() and not path.is_symlink()]
    limits.check_limit(len(members), limits.MAX_ENTRIES, "entries in an archive")
    limits.check_size(sum(path.stat().st_size for path in members), limits.MAX_UPLOAD_BYTES, "for one edition")
    with zipfile.ZipFile(packed := io.BytesIO(), "w") as archive:
        for path in members:
            archive.writestr(path.relative_to(folder).as_posix(), path.read_bytes())
    packed.seek(0)
    return packed
