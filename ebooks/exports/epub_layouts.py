"""The three EPUB layouts. Each renders a sequence of links as XHTML."""

from collections.abc import Callable, Iterator, Sequence
from itertools import groupby

from ebooks.exports.aligned_book import Link
from ebooks.exports.options import Layout
from ebooks.exports.prose import Prose
from ebooks.exports.rows import Row, paragraph_rows, remark_on, sentence_rows


def _interleaved(links: Sequence[Link], source: Prose, target: Prose) -> Iterator[str]:
    for row in sentence_rows(links, source, target):
        texts = _element("div", source, source.render(row.source)), _element("div", target, target.render(row.target))
        opens = source.opens_block(row.source.start) if row.source else target.opens_block(row.target.start)
        yield f'<div class="{"pair opening" if opens else "pair"}">{_remark(row.remark)}{"".join(texts)}</div>\n'


def _side_by_side(links: Sequence[Link], source: Prose, target: Prose) -> Iterator[str]:
    # A table is the only column layout that every e-reader supports.
    yield '<table class="facing" role="presentation"><tbody>\n'
    for row in paragraph_rows(links, source, target):
        cells = (
            f'<td class="{prose.side}" {prose.attributes}>{prose.render(numbers) or _remark(row.remark)}</td>'
            for prose, numbers in ((source, row.source), (target, row.target))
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
        if number not in notes:
            return markup
        link = f'id="pair-{number}-mark" href="#pair-{number}"'
        return f'{markup}<a epub:type="noteref" role="doc-noteref" class="translate" {link}>°</a>'

    yield _element("div", target, _translation(added, target))
    yield _element("div", source, source.render(Row(links, "").source, add_mark))
    for number, noted in notes.items():
        opening = f'<aside epub:type="footnote" role="doc-footnote" class="translation" id="pair-{number}"'
        back = f'<a role="doc-backlink" class="back" href="#pair-{number}-mark">°</a>'
        yield f"\n{opening} {target.attributes}>{back}{_translation(noted, target)}</aside>"


def _translation(links: Sequence[Link], target: Prose) -> str:
    runs = (Row(list(run), remark) for remark, run in groupby(links, remark_on))
    return "".join(_remark(run.remark) + target.render(run.target) for run in runs)


def _element(tag: str, prose: Prose, content: str) -> str:
    return f'<{tag} class="{prose.side}" {prose.attributes}>{content}</{tag}>' if content else ""


def _remark(words: str) -> str:
    return f'<p class="remark" lang="en" xml:lang="en" dir="ltr">{words}</p>' if words else ""


LAYOUTS: dict[Layout, Callable[[Sequence[Link], Prose, Prose], Iterator[str]]] = {
    Layout.INTERLEAVED: _interleaved,
    Layout.SIDE_BY_SIDE: _side_by_side,
    Layout.POP_UP: _pop_up,
}
