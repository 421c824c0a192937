"""Detect a file's format from its content and call its parser. Parsers are imported late, for a quick start."""

import re

from ebooks import limits
from ebooks.document import BookFile
from ebooks.encoding.decoding import decode
from ebooks.errors import BookError, protected
from ebooks.isolation import call_by_size
from ebooks.text.parsed_file import ParsedFile
from ebooks.text.word_lists import SIDE_FILES, word_set
from ebooks.translation import gettext, gettext_noop

_CONVERT = gettext_noop("Convert it to EPUB, for example with Calibre")
_SAVE_AS_DOCX = gettext_noop("Save it as DOCX")
_UNPACK = gettext_noop("Unpack it and use the book files inside")
_PICTURE = (
    "picture",
    gettext_noop("it is a picture, not a book"),
    gettext_noop("Use a file with text, or run OCR on the picture first"),
)
_LOCKED_DOCUMENT = (
    "password",
    gettext_noop("the document is protected by a password"),
    gettext_noop("Save a copy without one"),
)
_REFUSED_SIGNATURES = (
    (
        rb".{60}(?:BOOKMOBI|TEXtREAd)|TPZ\d|CONT\x02\x00",
        ("unsupported", gettext_noop("MOBI and AZW books cannot be read"), _CONVERT),
    ),
    (rb"\xd0\xcf\x11\xe0.*" + "EncryptedPackage".encode("utf-16-le"), _LOCKED_DOCUMENT),
    (rb"\xd0\xcf\x11\xe0", ("unsupported", gettext_noop("old .doc files cannot be read"), _SAVE_AS_DOCX)),
    (rb"\{\\rtf", ("unsupported", gettext_noop("RTF files cannot be read"), _SAVE_AS_DOCX)),
    (
        rb"AT&TFORM",
        (
            "unsupported",
            gettext_noop("DjVu scans cannot be read"),
            gettext_noop("Export its text, or use another edition"),
        ),
    ),
    (
        rb"Rar!\x1a|7z\xbc\xaf|\x1f\x8b|BZh\d1AY|\xfd7zXZ|.{257}ustar[\0 ]",
        ("unsupported", gettext_noop("it is an archive"), _UNPACK),
    ),
    (rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|RIFF....WEBP|II\*\0|MM\0\*|BM....\0\0\0\0|....ftyp(?:hei|avi|mif)", _PICTURE),
)
_PROLOGUE = r"\s*+(?:(?:<\?[^>]*+>|<!--.*?-->|<!DOCTYPE[^>\[]*+(?:\[.*?\]\s*+)?>)\s*+)*+"
_ROOT = re.compile(_PROLOGUE + r"<(?:\w+:)?([A-Za-z]\w*)[\s>/]", re.DOTALL | re.IGNORECASE)
_HTML_TAGS = word_set("""html head body title meta link style p div h1 h2 h3 section article pre table center""")
_HTML_HINT = re.compile(r"<(?:!doctype html|html[\s>]|body[\s>])", re.IGNORECASE)
_HTML_BLOCK = re.compile(r"</p>|<br\s?/?>|</div>", re.IGNORECASE)
_MARKDOWN_HINT = re.compile(
    r"^#{1,6} \w|(?<=[^\W_] )\*\*\w[^*\n]{0,60}\*\*(?![\w*])|\w\]\([^\s)]{1,300}\)|^\[\^\w+\]:", re.MULTILINE
)
_PACKED_BOOKS, _TEXT_BOOKS = (".epub", ".docx", ".pdf"), (".fb2", ".txt", ".html", ".htm", ".xhtml", ".md")
_OWN_PARTS = ("META-INF/container.xml", "[Content_Types].xml", "mimetype", ".fb2")  # of an archive that is the book
_HEAD_LENGTH = 30_000
_ZIP = (b"PK\x03\x04", b"PK\x05\x06")


def read_file(file: BookFile, *, is_packed: bool = False) -> ParsedFile:
    content = file.content
    size = len(content)
    if content.startswith(_ZIP):
        from ebooks.formats.archive import Archive

        archive = Archive(content)
        size = archive.unpacked_size
        packed = [name for name in _book_names(archive.names) if name.lower().endswith(_PACKED_BOOKS)]
        if packed and not is_packed and not any(name.endswith(_OWN_PARTS) for name in archive.names):
            if len(packed) > 1:
                raise BookError("unsupported", gettext("it is a ZIP archive, but not of one book"), gettext(_UNPACK))
            return read_file(BookFile(packed[0], archive.read_book(packed[0]), file.encoding), is_packed=True)
    elif re.search(rb"%PDF-\d\.\d", content[:1024]) and (content.startswith(b"%PDF") or b"endobj" in content):
        from ebooks.formats.pdf import read_pdf

        return read_pdf(content)
    return call_by_size(size, _read, file)


def _read(file: BookFile) -> ParsedFile:
    return _read_archive(file) if file.content.startswith(_ZIP) else _read_textual(file)


def _read_archive(file: BookFile) -> ParsedFile:
    from ebooks.formats.archive import Archive

    archive = Archive(file.content)
    if "META-INF/container.xml" in archive or any(name.endswith(".opf") for name in archive.names):
        from ebooks.formats.epub import read_epub

        return read_epub(archive)
    if "[Content_Types].xml" in archive:
        from ebooks.formats.docx import read_docx

        return read_docx(archive)
    if "content.xml" in archive:
        raise BookError("unsupported", gettext("OpenDocument files cannot be read"), gettext(_SAVE_AS_DOCX))
    books = [name for name in _book_names(archive.names) if name.lower().endswith(_TEXT_BOOKS)]
    books = [name for name in books if name.lower().endswith(".fb2")] or books
    if len(books) != 1:
        raise BookError("unsupported", gettext("it is a ZIP archive, but not of one book"), gettext(_UNPACK))
    return _read_textual(BookFile(books[0], archive.read(books[0]), file.encoding))


def _book_names(names: list[str]) -> list[str]:
    return [
        name for name in names if not name.startswith("__MACOSX") and not SIDE_FILES.fullmatch(name.rpartition("/")[2])
    ]


def _read_textual(file: BookFile) -> ParsedFile:
    if file.content.startswith(b"\xeaDRMION"):
        raise protected()
    for signature, (code, cause, remedy) in _REFUSED_SIGNATURES:
        if re.match(signature, file.content, re.DOTALL):
            raise BookError(code, gettext(cause), gettext(remedy))
    limits.check_size(len(file.content), limits.MAX_TEXT_BYTES, "of text")
    decoded = decode(_unwrap_web_archive(file.content), file.encoding)
    if not decoded.text or decoded.text.isspace():
        raise BookError("empty", gettext("the file is empty"), gettext("Download or export it again"))
    parsed = _parse(decoded.text, file.name.lower())
    parsed.encoding, parsed.encoding_choices = decoded.encoding, decoded.choices
    return parsed


def _unwrap_web_archive(content: bytes) -> bytes:
    """Extract the HTML from an MHTML file ("single file web page"). Other content is returned unchanged."""
    if not re.match(rb"(?:.{0,1000}\n)?MIME-Version: .{0,200}multipart/related", content, re.DOTALL):
        return content
    import email

    limits.check_limit(content.count(b"\n"), limits.MAX_LINES, "lines")
    limits.check_limit(content.lower().count(b"multipart/"), 20, "levels of nesting")
    pages = (part for part in email.message_from_bytes(content).walk() if part.get_content_type() == "text/html")
    page = next((part.get_payload(decode=True) for part in pages), None)
    return page if isinstance(page, bytes) else content


def _parse(text: str, name: str) -> ParsedFile:
    head = text[:_HEAD_LENGTH]
    match = _ROOT.match(head)
    root = match[1].lower() if match else ""
    named_markdown = name.endswith((".md", ".markdown"))
    if root == "fictionbook":
        from ebooks.formats.fb2 import read_fb2

        return read_fb2(text)
    if root == "svg":
        raise BookError(*_PICTURE)
    if root == "fulfillmenttoken":
        raise BookError("drm", gettext("it is a ticket for a book locked with DRM"), gettext("Use a copy without DRM"))
    is_tagged = root in _HTML_TAGS or len(_HTML_BLOCK.findall(head)) > max(2, head.count("\n") / 10)
    if (root and _HTML_HINT.search(head)) or (is_tagged and not named_markdown):
        from ebooks.formats.html import read_html

        return read_html(text)
    if root and head.lstrip().startswith("<?xml"):
        raise BookError("unsupported", gettext("it is XML, but neither XHTML nor FB2"), gettext(_CONVERT))
    # Any text is valid Markdown, so this is the only format for which the file's name is considered.
    if named_markdown or head.startswith("# ") or len(_MARKDOWN_HINT.findall(head)) >= 3:
        from ebooks.formats.markdown import read_markdown

        return read_markdown(text)
    from ebooks.formats.plain_text import read_text

    return read_text(text)
