"""Parse XML and HTML safely: no external DTD or entity, no network, and limits on size and depth."""

import re
from collections.abc import Iterator
from html import escape
from html.entities import html5

from lxml import etree

from ebooks import limits
from ebooks.errors import damaged
from ebooks.text.inline import clean, one_line
from ebooks.translation import gettext, gettext_noop

Element = etree._Element

_DOCTYPE = re.compile(r"<!DOCTYPE[^>\[]{0,1000}+(?:\[.*?\]\s*+)?>", re.DOTALL | re.IGNORECASE)
_DECLARATION = re.compile(r"\s*<\?xml[^>]*>")
_AMPERSAND = re.compile(r"<!\[CDATA\[.*?(?:\]\]>|$)|&(?!#\d+;|#x[0-9a-fA-F]+;)(\w{1,32};)?", re.DOTALL)
_CDATA = re.compile(r"(<(?:style|script)\b[^<>]*+(?<!/)>[^<]*+<!\[CDATA\[)|<!\[CDATA\[(.*?)(?:\]\]>|$)", re.DOTALL)
_ENTITY = re.compile(r"""<!ENTITY\s++([\w.-]{1,32})\s++("[^"]{0,1000}+"|'[^']{0,1000}+')""")
_REFERENCE = re.compile(r"&([\w.-]{1,32});")
_ILLEGAL = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_SELF_CLOSED = re.compile(r"<(?!(?:br|hr|img|meta|link)\b)([\w:]++)([^<>]*+)(?<=/)>", re.IGNORECASE)
_EARLY_END = re.compile(r"</(?:body|html)\s*>", re.IGNORECASE)
_DOCTYPE_OPENING = re.compile("<!DOCTYPE", re.IGNORECASE)
_VALUE = r"""=\s*+(?:"[^"]*+"|'[^']*+')"""
_ATTRIBUTES = re.compile(rf"<[A-Za-z][^\s>/]*+([\s/](?:[^>=]++|{_VALUE}|=)*+)")
_SEPARATORS = str.maketrans("/\t\n\r\f", "     ")
_CHECK_IT = gettext_noop("Check that it is a book")


def parse_xml(text: str, what: str, *, lenient: bool = False) -> Element:
    """Parse XML; `what` names it in errors. `lenient` can silently lose content, so use it only for metadata."""
    source = _AMPERSAND.sub(_escape, _prepare(text)).encode()
    parser = etree.XMLParser(
        resolve_entities=False, no_network=True, huge_tree=True, recover=lenient, remove_comments=True, remove_pis=True
    )
    root = _parse(source, parser)
    if root is None:
        raise damaged(gettext("%(what)s is not well-formed XML") % {"what": what})
    return root


def parse_html(text: str) -> Element:
    # An HTML parser treats XHTML's <title/> as never closed, and drops what follows a stray </html>.
    source = _CDATA.sub(_cdata_as_text, _prepare(text)).replace("<![CDATA[", "").replace("]]>", "")
    source = _EARLY_END.sub("", _SELF_CLOSED.sub(r"<\1\2></\1>", source))
    parser = etree.HTMLParser(encoding="utf-8", no_network=True, huge_tree=True, remove_comments=True, remove_pis=True)
    root = _parse(source.encode(), parser)
    return etree.Element("html") if root is None else root


def parse_tag_soup(text: str) -> Element:
    """Parse ill-formed XML without losing text. Tag names are returned in lowercase."""
    # The prefix keeps the HTML parser from giving <title> or <p> their HTML meaning.
    root = parse_html(re.sub(r"<(/?)(?:\w{1,20}:)?(?=[A-Za-z])", r"<\1x:", text))
    for implied in root.iter("body", "p"):
        implied.tag = "implied"
    return root


def _prepare(text: str) -> str:
    limits.check_limit(text.count("<"), limits.MAX_TAGS, "tags")
    if declaration := _DECLARATION.match(text):
        text = text[declaration.end() :]
    if (opening := _DOCTYPE_OPENING.search(text, 0, 10_000)) and (doctype := _DOCTYPE.match(text, opening.start())):
        text = text[: doctype.start()] + _expand_entities(doctype[0], text[doctype.end() :])
    text = _ILLEGAL.sub("", text)
    limits.check_limit(_count_attributes(text), limits.MAX_ATTRIBUTES, "attributes")
    return text


def _cdata_as_text(match: re.Match[str]) -> str:
    """In a style sheet or a script, HTML does not unescape anything."""
    return match[0] if match[1] else escape(match[2], quote=False)


def _expand_entities(doctype: str, text: str) -> str:
    """Replace the entities that the file declares as text. One that names another is left, so none can multiply."""
    values = {name: value[1:-1] for name, value in _ENTITY.findall(doctype)}
    values = {name: value for name, value in values.items() if values.keys().isdisjoint(_REFERENCE.findall(value))}
    if not values:
        return text
    added = sum(len(values.get(name, "")) for name in _REFERENCE.findall(text))
    limits.check_limit(len(text) + added, limits.MAX_TEXT_BYTES, "characters with its entities", _CHECK_IT)
    text = _REFERENCE.sub(lambda match: values.get(match[1], match[0]), text)
    limits.check_limit(text.count("<"), limits.MAX_TAGS, "tags")
    return text


def _count_attributes(text: str) -> int:
    """An upper bound on the number of attributes, which cost a parser as much memory as tags do."""
    tags = re.sub(_VALUE, "/", ">".join(_ATTRIBUTES.findall(text))).translate(_SEPARATORS).replace("  ", " ")
    max_in_tag = max(tag.count(" ") for tag in tags.split(">"))
    limits.check_limit(max_in_tag, limits.MAX_TAG_ATTRIBUTES, "attributes in a tag", _CHECK_IT)
    return tags.count(" ")


def _escape(match: re.Match[str]) -> str:
    """HTML's entities become their characters, and any other ampersand stays text."""
    if match[0].startswith("<"):
        return match[0]
    name = match[1] or ""
    return "".join(f"&#{ord(character)};" for character in html5[name]) if name in html5 else "&amp;" + name


def _parse(source: bytes, parser: etree.XMLParser | etree.HTMLParser) -> Element | None:
    try:
        root: Element | None = etree.fromstring(source, parser)
    except etree.XMLSyntaxError:
        root = None
    # Out of memory, libxml2 drops the rest of the file and only logs it.
    if any(entry.type == etree.ErrorTypes.ERR_NO_MEMORY for entry in parser.error_log):
        raise MemoryError
    _check_depth(root, parser)
    return root


def _check_depth(root: Element | None, parser: etree.XMLParser | etree.HTMLParser) -> None:
    # libxml2 also drops the rest past its own limit of depth.
    deepest = limits.MAX_NESTING + 1 if any("depth" in entry.message for entry in parser.error_log) else 0
    depth = 0
    for event, _ in etree.iterwalk(root, events=("start", "end")) if root is not None else ():
        depth += 1 if event == "start" else -1
        if depth > deepest:
            deepest = depth
    limits.check_limit(deepest, limits.MAX_NESTING, "levels of nested tags", _CHECK_IT)


def name_of(element: Element) -> str:
    """The tag without namespace or prefix, since real files get both wrong."""
    return element.tag.rpartition("}")[2].rpartition(":")[2] if isinstance(element.tag, str) else ""


def attribute(element: Element | None, name: str) -> str:
    """An attribute in any namespace; empty if it or the element is absent."""
    for key, value in element.items() if element is not None else ():
        if key == name or key.endswith((f"}}{name}", f":{name}")):
            return value
    return ""


def descendants(root: Element | None, name: str) -> Iterator[Element]:
    return (element for element in root.iter() if name_of(element) == name) if root is not None else iter(())


def first(root: Element | None, name: str) -> Element | None:
    return next(descendants(root, name), None)


def child(parent: Element | None, name: str) -> Element | None:
    return next((element for element in parent if name_of(element) == name), None) if parent is not None else None


def text_of(element: Element | None, limit: int = 1000) -> str:
    """The element's text on one line, cut near `limit` characters so that repeated calls on huge elements are cheap."""
    pieces = []
    for piece in element.itertext() if element is not None else ():
        pieces.append(piece[:limit])
        limit -= len(piece)
        if limit <= 0:
            break
    return one_line(clean("".join(pieces)))
