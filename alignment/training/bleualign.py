"""The layout of Bleualign's Text+Berg data: `dev.de` and `dev.fr` hold a sentence a line, `dev.defr` the links."""

from pathlib import Path

from alignment.training.gold import Gold, read_lines, read_links, set_name_for
from alignment.types import Text


def find_bleualign(path: Path) -> list[Gold]:
    files = sorted(path.rglob("*.????")) if path.is_dir() else [path]
    return [_read(file) for file in files if _is_links_file(file)]


def _text_paths(links: Path) -> tuple[Path, Path]:
    return links.with_suffix(f".{links.suffix[1:3]}"), links.with_suffix(f".{links.suffix[3:]}")


def _is_links_file(path: Path) -> bool:
    return len(path.suffix) == len(".defr") and all(file.is_file() for file in (path, *_text_paths(path)))


def _read(path: Path) -> Gold:
    source, target = (Text([line.strip() for line in read_lines(file)], file.suffix[1:]) for file in _text_paths(path))
    return Gold(set_name_for(source, target, path.stem), path.stem, source, target, read_links(path, source, target))
