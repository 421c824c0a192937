"""Find an edition's files on disk, in reading order."""

import re
from pathlib import Path

from ebooks import limits
from ebooks.document import BookFile
from ebooks.errors import BookError, naming_file
from ebooks.text.labels import read_label

# What file managers and e-book libraries leave beside the volumes.
_IGNORED_FILES = re.compile(r"[.~].*|thumbs\.db|desktop\.ini|.*\.(?:jpe?g|png|gif|webp|opf|css|json)", re.IGNORECASE)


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
    if path.is_dir():
        paths = [child for child in path.iterdir() if child.is_file() and not _IGNORED_FILES.fullmatch(child.name)]
        paths.sort(key=lambda child: (natural_key(child.name), child.name))
        if not paths:
            raise BookError("empty", "the folder holds no book", "Name a book file or a folder of volumes", str(path))
    files = []
    size = 0
    for volume in paths:
        with naming_file(volume.name), volume.open("rb") as stream:
            files.append(BookFile(volume.name, stream.read(limits.MAX_UPLOAD_BYTES + 1), encoding))
            size += len(files[-1].content)
            limits.check_size(size, limits.MAX_UPLOAD_BYTES, "for one edition")
    return files
