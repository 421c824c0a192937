"""Plain formats for programs, with one link or one sentence on each line."""

import json
from collections.abc import Iterable, Iterator

from ebooks.exports.aligned_book import AlignedBook, Phrase
from ebooks.exports.escaping import single_line
from ebooks.exports.running_text import RunningText
from ebooks.exports.streams import encoded, zipped


def write_links(book: AlignedBook) -> Iterator[bytes]:
    return encoded(f"{list(link.source)}:{list(link.target)}:{link.confidence:.4f}\n" for link in book.links)


def write_ladder(book: AlignedBook) -> Iterator[bytes]:
    """Write hunalign's ladder. Each line (rung) gives a link's first sentences, and the last gives the ends."""
    rungs = [f"{link.source.start}\t{link.target.start}\t{link.confidence:.4f}\n" for link in book.links]
    rungs += [f"{link.source.stop}\t{link.target.stop}\t0\n" for link in book.links[-1:]]
    return encoded(rungs)


def write_json(book: AlignedBook) -> Iterator[bytes]:
    return encoded(_json_parts(book))


def write_text(book: AlignedBook) -> Iterator[bytes]:
    lines = list(book.lines())
    return _two_files(book, (source for _, source, _ in lines), (target for _, _, target in lines))


def write_sentences(book: AlignedBook) -> Iterator[bytes]:
    source, target = ([single_line(each.text) for each in document.sentences()] for _, document in book.sides())
    return _two_files(book, source, target)


def _two_files(book: AlignedBook, *texts: Iterable[str]) -> Iterator[bytes]:
    return zipped(
        (f"{side}.{document.language}.txt", encoded(f"{line}\n" for line in lines))
        for (side, document), lines in zip(book.sides(), texts, strict=True)
    )


def _json_parts(book: AlignedBook) -> Iterator[str]:
    encode = json.JSONEncoder(ensure_ascii=False).encode
    source, target = ([sentence.text for sentence in document.sentences()] for _, document in book.sides())
    texts = [RunningText(document) for _, document in book.sides() if book.has_phrases]
    about = {
        "title": book.title,
        "author": book.author,
        "source_language": book.source.language,
        "target_language": book.target.language,
        "signature": book.signature,
        "cautions": list(book.cautions),
        **({"reordered": True} if book.is_reordered else {}),
    }
    yield encode(about).removesuffix("}") + ', "links": ['
    for number, link in enumerate(book.links):
        fields = {
            "source": source[link.source.start : link.source.stop],
            "target": target[link.target.start : link.target.stop],
            "confidence": round(link.confidence, 4),
            "flags": list(link.flags),
            "status": link.status,
            "source_start": link.source.start,
            "target_start": link.target.start,
        }
        if book.has_phrases:
            fields["phrases"] = [_phrase_fields(phrase, *texts) for phrase in link.phrases]
        yield (",\n" if number else "\n") + encode(fields)
    yield "\n]}\n"


def _phrase_fields(phrase: Phrase, source: RunningText, target: RunningText) -> dict[str, object]:
    return {
        "source": source.text(phrase.source).strip(),
        "target": target.text(phrase.target).strip(),
        "confidence": round(phrase.confidence, 4),
        **({"stray": "next" if phrase.stray > 0 else "previous"} if phrase.stray else {}),
    }
