"""Small books of our own in every format."""

import io
import zipfile
import zlib

from PIL import Image

from ebooks import BookFile, read_edition

PROSE = (
    "The ferry left the harbour a little after dawn, and nobody on the quay had thought to ask where it was going or "
    "when it would be back. Marta counted the crates twice and wrote the number on her wrist, because the paper was "
    "wet and the pencil had been lost in the night."
)


def read(content, name="book", language=""):
    return read_edition([BookFile(name, content.encode() if isinstance(content, str) else content)], language)


def sentences(document):
    return [sentence.text for sentence in document.sentences()]


def paragraphs(document):
    return ["".join(s.text + s.space_after for s in block.sentences) for block in document.blocks() if block.sentences]


def titles(document):
    return [chapter.title for chapter in document.chapters if chapter.title]


def blocks(document, kind):
    return [block for block in document.blocks() if block.kind == kind]


def marked(document, kind):
    return [s.text[mark.start : mark.end] for s in document.sentences() for mark in s.marks if mark.kind == kind]


def notes(document):
    """The text before each note mark, with that note's body."""
    bodies = {block.key: block.text for block in blocks(document, "note")}
    return [(s.text[: m.start], bodies[m.value]) for s in document.sentences() for m in s.marks if m.kind == "note"]


def picture(kind="PNG", size=(20, 10), **options):
    output = io.BytesIO()
    Image.new("RGB", size, "teal").save(output, kind, **options)
    return output.getvalue()


def archive(members, compression=zipfile.ZIP_DEFLATED):
    output = io.BytesIO()
    with zipfile.ZipFile(output, "w", compression) as packed:
        for name, content in members.items():
            packed.writestr(name, content)
    return output.getvalue()


def page(body, head=""):
    return f'<html xmlns="http://www.w3.org/1999/xhtml"><head><title/>{head}</head><body>{body}</body></html>'


def epub(pages, *, extra=None, manifest="", non_linear=()):
    items = "".join(f'<item id="{name}" href="{name}" media-type="application/xhtml+xml"/>' for name in sorted(pages))
    spine = "".join(f'<itemref idref="{name}" linear="{"no" if name in non_linear else "yes"}"/>' for name in pages)
    package = (
        '<package xmlns="http://www.idpf.org/2007/opf"><metadata xmlns:dc="http://purl.org/dc/elements/1.1/">'
        "<dc:title>The Ferry</dc:title><dc:creator>A. Writer</dc:creator><dc:language>UND</dc:language></metadata>"
        f"<manifest>{items}{manifest}</manifest><spine>{spine}</spine></package>"
    )
    members = {
        "mimetype": "application/epub+zip",
        "META-INF/container.xml": '<container><rootfile full-path="text/book.opf"/></container>',
        "text/book.opf": package,
    }
    return archive(members | {f"text/{name}": page(body) for name, body in pages.items()} | (extra or {}))


def fb2(body, rest=""):
    return (
        '<?xml version="1.0" encoding="utf-8"?><FictionBook xmlns="http://www.gribuser.ru/xml/fictionbook/2.0" '
        'xmlns:l="http://www.w3.org/1999/xlink"><description><title-info><author><first-name>Ann</first-name>'
        "<last-name>Writer</last-name></author><book-title>The Ferry</book-title><lang>en</lang>"
        '<coverpage><image l:href="#cover"/></coverpage></title-info></description>'
        f"<body>{body}</body>{rest}</FictionBook>"
    )


def word_part(root, content):
    return f'<w:{root} xmlns:w="urn:w" xmlns:r="urn:r">{content}</w:{root}>'


def docx(body, extra=None):
    members = {
        "[Content_Types].xml": "<Types/>",
        "word/document.xml": word_part("document", f"<w:body>{body}</w:body>"),
    }
    return archive(members | (extra or {}))


def line(text, y, x=72, size=12, font="F1"):
    return f"BT /{font} {size} Tf {x} {y} Td ({text}) Tj ET\n"


def drawn_picture(width, height):
    return f"q {width} 0 0 {height} 0 0 cm /Picture Do Q\n"


def pdf(pages, letters=""):
    """Each page is its drawing commands, or those already deflated. F1 is upright and F2 italic.

    Byte 1 draws the ligature "fi", and the bytes from "a" on stand for `letters`.
    """

    def stream(content, entries=""):
        packed = content if isinstance(content, bytes) else zlib.compress(content.encode("latin-1"))
        return (
            f"<< {entries} /Filter /FlateDecode /Length {len(packed)} >>\nstream\n".encode() + packed + b"\nendstream"
        )

    meanings = " ".join(f"<{code:02X}> <{ord(letter):04X}>" for code, letter in enumerate(letters, ord("a")))
    encoding = "/Encoding << /BaseEncoding /WinAnsiEncoding /Differences [1 /fi] >>"
    encoding += f" /ToUnicode {6 + 2 * len(pages)} 0 R" if letters else ""
    kids = " ".join(f"{6 + 2 * number} 0 R" for number in range(len(pages)))
    objects = [
        b"<< /Type /Catalog /Pages 2 0 R >>",
        f"<< /Type /Pages /Kids [{kids}] /Count {len(pages)} >>".encode(),
        f"<< /Type /Font /Subtype /Type1 /BaseFont /Courier {encoding} >>".encode(),
        b"<< /Type /Font /Subtype /Type1 /BaseFont /Courier-Oblique >>",
        stream("x" * 64, "/Subtype /Image /Width 8 /Height 8 /ColorSpace /DeviceGray /BitsPerComponent 8"),
    ]
    resources = "<< /Font << /F1 3 0 R /F2 4 0 R >> /XObject << /Picture 5 0 R >> >>"
    for content in pages:
        entries = f"/Parent 2 0 R /MediaBox [0 0 612 792] /Resources {resources} /Contents {len(objects) + 2} 0 R"
        objects += [f"<< /Type /Page {entries} >>".encode(), stream(content)]
    objects.append(stream(f"{len(letters)} beginbfchar {meanings} endbfchar"))
    output, table = b"%PDF-1.4\n", ""
    for number, content in enumerate(objects, 1):
        table += f"{len(output):010} 00000 n \n"
        output += f"{number} 0 obj\n".encode() + content + b"\nendobj\n"
    size = len(objects) + 1
    trailer = f"trailer\n<< /Size {size} /Root 1 0 R >>\nstartxref\n{len(output)}\n%%EOF"
    return output + f"xref\n0 {size}\n0000000000 65535 f \n{table}{trailer}".encode()
