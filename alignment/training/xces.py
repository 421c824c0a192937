"""XCES alignments: a file of links between the `s` elements of two XML documents.

TransRead uses the standard form, whose root is `cesAlign`. MAC uses that of the InterText editor, whose root is
`linkGrp` and whose links name the target's sentences first.
"""

import gzip
import re
from pathlib import Path, PureWindowsPath

from lxml import etree

from alignment.text.language import guess_language
from alignment.training.gold import Gold, set_name_for
from alignment.types import AlignmentError, Text

_XML = "{http://www.w3.org/XML/1998/namespace}"
_SUFFIXES = {".xml", ".ces", ".xces", ".gz"}
_LINKS_TAG = re.compile(rb"cesAlign|<linkGrp\s[^>]*fromDoc")
_HEAD_BYTES = 4096


def find_xces(path: Path) -> list[Gold]:
    files = sorted(file for file in path.rglob("*") if file.suffix.lower() in _SUFFIXES) if path.is_dir() else [path]
    links_files = (file for file in files if file.is_file() and _LINKS_TAG.search(_content(file, _HEAD_BYTES)))
    return [gold for file in links_files for gold in _read(file)]


def _content(path: Path, size: int = -1) -> bytes:
    try:
        with gzip.open(path) if path.suffix == ".gz" else path.open("rb") as file:
            return file.read(size)
    except (gzip.BadGzipFile, EOFError) as error:
        raise AlignmentError(f"{path} is damaged: {error}") from error


def _parse(path: Path) -> etree._Element:
    try:
        return etree.fromstring(_content(path), etree.XMLParser(resolve_entities=False, no_network=True))
    except etree.XMLSyntaxError as error:
        raise AlignmentError(f"{path} is not well-formed XML: {error.msg}") from error


def _read(path: Path) -> list[Gold]:
    root, found = _parse(path), []
    groups = list(root.iter("{*}linkGrp")) or [root]
    is_intertext = etree.QName(root).localname == "linkGrp"
    for number, group in enumerate(groups, 1):
        if group.get("targType") == "w":  # links between words
            continue
        documents = [_locate(path, group.get(name) or root.get(name) or "", name) for name in ("fromDoc", "toDoc")]
        (source, source_ids), (target, target_ids) = map(_read_document, documents)
        links = []
        for link in group.iter("{*}link"):
            first, _, second = link.get("xtargets", "").partition(";")
            if is_intertext:
                first, second = second, first
            try:
                links.append(
                    (tuple(source_ids[n] for n in first.split()), tuple(target_ids[n] for n in second.split()))
                )
            except KeyError as error:
                raise AlignmentError(f"{path}, line {link.sourceline}: there is no sentence {error}.") from error
        if is_intertext:
            name = _intertext_name(path)
            set_name = set_name_for(source, target, name)
        else:
            name = path.name.partition(".")[0] + (f"-{number}" if len(groups) > 1 else "")
            set_name = f"{source.language}-{target.language}"
        found.append(Gold(set_name, name, source, target, tuple(filter(any, links))))
    return found


def _intertext_name(path: Path) -> str:
    """InterText names a file TEXT.VERSION.VERSION.xml, and MAC tells its chapters apart only by the versions."""
    return Path(path.name.removesuffix(".gz")).stem


def _locate(links: Path, name: str, attribute: str) -> Path:
    """Finds a document near the links. `name` may be a path on another machine, so leading folders are dropped."""
    parts = [part for part in PureWindowsPath(name).parts if re.fullmatch(r"[^\\/:]*[^\\/:.]", part)]
    for start in range(len(parts)):
        unpacked = str(links.parent.joinpath(*parts[start:])).removesuffix(".gz")
        # Corpora are often packed or unpacked after their links were written.
        for path in (Path(unpacked), Path(f"{unpacked}.gz")):
            if path.is_file():
                return path
    raise AlignmentError(f"{links}: its {attribute}, {name!r}, is not beside it.")


def _read_document(path: Path) -> tuple[Text, dict[str, int]]:
    root = _parse(path)
    sentences: list[str] = []
    numbers, paragraphs, parent = {}, [], None
    for element in root.iter("{*}s"):
        if element.getparent() is not parent:
            parent = element.getparent()
            paragraphs.append(len(sentences))
        numbers[element.get("id") or element.get(f"{_XML}id") or ""] = len(sentences)
        tokens = [word.text or "" for word in element.iter("{*}w")]
        sentences.append(" ".join((" ".join(tokens) or "".join(element.itertext())).split()))
    language = root.get(f"{_XML}lang") or root.get("lang") or guess_language(sentences)
    return Text(sentences, language, paragraphs if len(paragraphs) > 1 else ()), numbers
