"""A small bilingual book with everything that an export has to carry."""

import io
import zipfile

from PIL import Image

from ebooks import Block, BlockKind, Chapter, Document, Mark, MarkKind, Picture, Sentence
from ebooks.exports import AlignedBook, Link, Options, export

AWKWARD = 'Tom & <b>Jerry</b> said "]]>" \x00\x0b\x1b\ufffe\ud800 and\u2028left.'
AWKWARD_CLEANED = 'Tom & <b>Jerry</b> said "]]>"   and left.'


def picture():
    Image.new("RGB", (60, 40), "teal").save(content := io.BytesIO(), "PNG")
    return Picture(content.getvalue(), "image/png", 60, 40)


def block(*sentences, kind=BlockKind.PARAGRAPH, level=0):
    given = [each if isinstance(each, Sentence) else Sentence(each) for each in sentences]
    spaced = [Sentence(each.text, each.marks, " ") for each in given[:-1]]
    return Block(kind, (*spaced, given[-1]), level=level)


def chapter(title, *blocks, level=1):
    return Chapter(title, (block(title, kind=BlockKind.HEADING, level=level), *blocks), level)


def links_of(*shapes):
    links, source, target = [], 0, 0
    for source_count, target_count, *rest in shapes:
        links.append(
            Link(range(source, source := source + source_count), range(target, target := target + target_count), *rest)
        )
    return links


def paired(pairs, languages=("en", "fr")):
    """A paragraph and a link for each pair of strings; an empty string is an empty side."""
    source, target = (
        Document("Pairs", "", language, (Chapter("", tuple(block(pair[side]) for pair in pairs if pair[side])),))
        for side, language in enumerate(languages)
    )
    return AlignedBook("Pairs", "", source, target, links_of(*((bool(a), bool(b)) for a, b in pairs)))


def story(languages=("en", "fr")):
    marked = Sentence("The ferry left at six.", (Mark(MarkKind.EMPHASIS, 4, 9), Mark(MarkKind.NOTE, 22, 22, "n1")))
    verse = Sentence("Salt on the rail, salt on the rope.", (Mark(MarkKind.LINE_BREAK, 17, 17),))
    ruby = Sentence(
        "L’île s’appelle 青島.", (Mark(MarkKind.RUBY, 16, 18, "あおしま"), Mark(MarkKind.NOTE, 19, 19, "n1"))
    )
    source = (
        Chapter("", (Block(BlockKind.APPARATUS, text="Licence terms"),)),
        chapter("The ferry", block(marked, "Nobody waved."), block("- Wait for me!"), block(AWKWARD)),
        chapter(
            "The <island>",
            Block(BlockKind.IMAGE, text="A map", key="map"),
            block("The island is called Aoshima.", "She had forgotten that."),
            Block(BlockKind.APPARATUS, text="* * *"),
            block(verse, kind=BlockKind.VERSE),
            Block(BlockKind.NOTE, text="In winter, at five.\nOr not at all.", key="n1", label="1"),
            Block(BlockKind.NOTE, text="A note without a mark.", key="n2", label="2"),
            level=2,
        ),
    )
    target = (
        Chapter("", (block("Préface du traducteur."),)),
        chapter("Le bac", block("Le bac partit à six heures, sans un signe."), block("=Attends-moi !", "Il partit.")),
        chapter(
            "L’île",
            block(ruby),
            block("Du sel partout.", "C’était l’été.", kind=BlockKind.QUOTATION),
            Block(BlockKind.NOTE, text="L’île bleue.", key="n1", label="*"),
        ),
    )
    links = links_of(
        (0, 1, 0.9, ("target_only",)),
        (1, 1, 0.99),
        (2, 1, 1.0, (), "corrected"),
        (1, 1, 0.3, ("doubtful",)),
        (1, 1, 0.95),
        (1, 1, 0.99),
        (1, 1, 0.8),
        (1, 0, 0.7, ("source_only",)),
        (1, 1, 1.0, (), "confirmed"),
        (0, 1, 0.6, ("undecided",)),
    )
    return AlignedBook(
        "Salt & <Rope>",
        "A. Writer",
        Document("Salt & <Rope>", "A. Writer", languages[0], source, {"map": picture()}),
        Document("Sel et corde", "", languages[1], target),
        links,
        signature="test",
    )


def written(book, name, **options):
    return b"".join(export(book, name, Options(**options)))


def unzipped(content):
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        assert archive.testzip() is None
        return {name: archive.read(name) for name in archive.namelist()}
