"""Markdown, which is converted to HTML and then read as HTML."""

import re

from markdown_it import MarkdownIt

from ebooks import limits
from ebooks.formats.html import read_html
from ebooks.text.parsed_file import ParsedFile

_FRONT_MATTER = re.compile(r"---\n(\w+:.{0,5000}?)\n(?:---|\.\.\.)\n", re.DOTALL)
_FIELD = re.compile(r"^(title|author|lang)(?:uage)?: *(.*)", re.MULTILINE)
_NOTE_BODY = re.compile(r"^\[\^([^\]\s]{1,40})\]: ?(.*(?:\n(?!\[\^).+|\n\n(?: {4}|\t).+)*+)", re.MULTILINE)
_NOTE_MARK = re.compile(r"\[\^([^\]\s]{1,40})\]")
# In a novel "- " and "1. " start dialogue, dates and titles. They are escaped, as a list would drop them.
_LIST_MARKER = re.compile(r"^( {0,3}\d{1,9})([.)] )|^( {0,3})(- )(?![- ]*$)", re.MULTILINE)
_TAG_NAMES = "a|b|i|p|u|s|em|strong|br|hr|div|span|su[bp]|ruby|r[tpb]|img|h[1-6]|center|blockquote|small|script|style"
_NOT_A_TAG = re.compile(rf"(?<!\\)<(?=/?[A-Za-z])(?!/?(?:{_TAG_NAMES}|table|t[rdh]|[uo]l|li)[\s/>]|https?:)")
_PANDOC_ATTRIBUTES = r"""\{ ?(?:(?:[#.][\w:.-]++|[\w:-]++=(?:"[^"\n]*+"|[^\s}]++)|-)\s*+)++\}"""
_PANDOC_FENCE = re.compile(rf"^ *:{{3,}} *(?:{_PANDOC_ATTRIBUTES}|[\w-]+)? *:*$", re.MULTILINE)
_PANDOC_SPAN = re.compile(rf"\[([^\[\]]*+)\]{_PANDOC_ATTRIBUTES}")
_PANDOC_TRAILER = re.compile(rf"(?<=[)`]){_PANDOC_ATTRIBUTES}|^(#.*?) {_PANDOC_ATTRIBUTES} *$", re.MULTILINE)
_PANDOC_NOTE = re.compile(r"\^\[([^\[\]]++)\](?![(\[])")
_MAX_NESTING = 42


def read_markdown(text: str) -> ParsedFile:
    limits.check_size(len(text), limits.MAX_MARKDOWN_BYTES, "of Markdown")
    limits.check_limit(text.count("\n"), limits.MAX_PARAGRAPHS, "lines of Markdown")
    limits.check_limit(sum(map(text.count, "[*_<>`")), limits.MAX_MARKDOWN_SYMBOLS, "signs of Markdown")
    fields: dict[str, str] = {}
    if front_matter := _FRONT_MATTER.match(text):
        fields = {name: value.strip(" \"'") for name, value in _FIELD.findall(front_matter[1])}
        text = text[front_matter.end() :]
    text = _without_pandoc_markup(text)
    text = _LIST_MARKER.sub(lambda match: f"{match[1] or match[3] or ''}\\{match[2] or match[4]}", text)
    text = _NOT_A_TAG.sub("&lt;", _with_linked_notes(text))
    parser = MarkdownIt("commonmark", {"maxNesting": _MAX_NESTING}).enable("table")
    tokens = parser.parse(text)
    # The parser silently drops text that is nested deeper than its limit.
    limits.check_limit(max((token.level for token in tokens), default=0), _MAX_NESTING - 2, "levels of nesting")
    parsed = read_html(parser.renderer.render(tokens, parser.options, {}))
    parsed.format = "markdown"
    parsed.title, parsed.author, parsed.language = (fields.get(name, "") for name in ("title", "author", "lang"))
    return parsed


def _without_pandoc_markup(text: str) -> str:
    """Pandoc adds fences, spans and attributes to Markdown, and notes that stand in the line."""
    text = _PANDOC_FENCE.sub("", text)
    if "{" in text:
        # Twice, for a span inside a span.
        text = _PANDOC_TRAILER.sub(r"\1", _PANDOC_SPAN.sub(r"\1", _PANDOC_SPAN.sub(r"\1", text)))
    return _PANDOC_NOTE.sub(r'<span class="footnote">\1</span>', text)


def _with_linked_notes(text: str) -> str:
    """Footnotes are not part of CommonMark, so they are written out as HTML."""
    names = dict.fromkeys(body[1] for body in _NOTE_BODY.finditer(text))
    numbers = {name: number for number, name in enumerate(names, 1)}

    def body(match: re.Match[str]) -> str:
        content = "\n".join(line.strip() for line in match[2].split("\n"))
        return f'\n<div role="doc-footnote" id="note-{numbers[match[1]]}">\n\n{content}\n\n</div>\n'

    def mark(match: re.Match[str]) -> str:
        number = numbers.get(match[1])
        return f'<a role="doc-noteref" href="#note-{number}">{number}</a>' if number else match[0]

    return _NOTE_MARK.sub(mark, _NOTE_BODY.sub(body, text))
