"""The three EPUB layouts. Each renders a sequence of links as XHTML."""

from collections.abc import Callable, Iterator, Sequence
from itertools import groupby

from ebooks.exports.aligned_book import Link
from ebooks.exports.front_matter import label_language
from ebooks.exports.options import Layout
from ebooks.exports.prose import Prose, SentenceRenderer
from ebooks.exports.rows import Row, paragraph_rows, remark_on, sentence_rows

LayoutWriter = Callable[[Sequence[Link], Prose, Prose], Iterator[str]]


def _interleaved(links: Sequence[Link], source: Prose, target: Prose) -> Iterator[str]:
    for row in sentence_rows(links, source, target):
        texts = element("div", source, source.render(row.source)), element("div", target, target.render(row.target))
        opens = source.opens_block(row.source.start) if row.source else target.opens_block(row.target.start)
        classes = "pair opening" if opens else "pair"
        yield f'<div class="{classes}">{remark_paragraph(row.remark)}{"".join(texts)}</div>\n'


def facing_table(
    links: Sequence[Link], source: Prose, target: Prose, renderers: Sequence[SentenceRenderer | None] = (None, None)
) -> Iterator[str]:
    # A table is the only column layout that every e-reader supports.
    yield '<table class="facing" role="presentation"><tbody>\n'
    for row in paragraph_rows(links, source, target):
        texts = source.render(row.source, sentence=renderers[0]), target.render(row.target, sentence=renderers[1])
        cells = (
            f'<td class="{prose.side}" {prose.attributes}>{text or remark_paragraph(row.remark)}</td>'
            for prose, text in zip((source, target), texts, strict=True)
        )
        yield f"<tr>{''.join(cells)}</tr>\n"
    yield "</tbody></table>\n"


def _pop_up(links: Sequence[Link], source: Prose, target: Prose) -> Iterator[str]:
    """Show the original, with each translation in a pop-up note.

    Text that the translator added joins the previous note. Before the first note, it is shown on the page.
    """
    added: list[Link] = []
    notes: dict[int, list[Link]] = {}  # by the sentence after which the mark stands
    latest = added
    for link in links:
        if link.source:
            latest = notes[link.source[-1]] = []
        latest.append(link)

    def add_mark(number: int, markup: str) -> str:
        return markup + note_mark(f"pair-{number}") if number in notes else markup

    yield element("div", target, _translation(added, target))
    yield element("div", source, source.render(Row(links, "").source, add_mark))
    for number, noted in notes.items():
        yield note(f"pair-{number}", _translation(noted, target), target)


def note_mark(name: str) -> str:
    return f'<a epub:type="noteref" role="doc-noteref" class="translate" id="{name}-mark" href="#{name}">°</a>'


def note(name: str, translation: str, target: Prose) -> str:
    opening = f'<aside epub:type="footnote" role="doc-footnote" class="translation" id="{name}"'
    back = f'<a role="doc-backlink" class="back" href="#{name}-mark">°</a>'
    return f"\n{opening} {target.attributes}>{back}{translation}</aside>"


def _translation(links: Sequence[Link], target: Prose) -> str:
    runs = (Row(list(run), remark) for remark, run in groupby(links, remark_on))
    return "".join(remark_paragraph(run.remark) + target.render(run.target) for run in runs)


def element(tag: str, prose: Prose, content: str) -> str:
    return f'<{tag} class="{prose.side}" {prose.attributes}>{content}</{tag}>' if content else ""


def remark_paragraph(words: str) -> str:
    return remark_element("p", words) if words else ""


LAYOUTS: dict[Layout, LayoutWriter] = {
    Layout.INTERLEAVED: _interleaved,
    Layout.SIDE_BY_SIDE: facing_table,
    Layout.POP_UP: _pop_up,
}


def remark_element(tag: str, words: str) -> str:
    language = label_language()
    return f'<{tag} class="remark" lang="{language}" xml:lang="{language}" dir="ltr">{words}</{tag}>'
