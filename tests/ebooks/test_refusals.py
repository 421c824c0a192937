import pickle
import re
import struct
import zipfile
import zlib

import pytest

from ebooks import BookError, BookFile, limits, read_edition
from tests.ebooks.builders import PROSE, archive, docx, epub, fb2, line, page, pdf, picture, read, sentences

BOOK = {"a.html": "<p>A ferry.</p>"}


def encrypted(algorithm, path):
    entry = f'<EncryptionMethod Algorithm="{algorithm}"/><CipherData><CipherReference URI="{path}"/></CipherData>'
    return epub(
        BOOK, extra={"META-INF/encryption.xml": f"<encryption><EncryptedData>{entry}</EncryptedData></encryption>"}
    )


def illustrated(*contents):
    files = {f"text/{number}.png": content for number, content in enumerate(contents)}
    return epub({"a.html": "<p>A ferry.</p>" + "".join(f'<img src="/{name}"/>' for name in files)}, extra=files)


def claiming_size(width, height):
    content = picture()
    header = b"IHDR" + struct.pack(">II", width, height) + content[24:29]
    return content[:12] + header + struct.pack(">I", zlib.crc32(header)) + content[33:]


def with_password(content):
    """Flags each entry of a ZIP file's directory as encrypted."""
    return re.sub(rb"(?s)(?<=PK\x01\x02....)\x00", b"\x01", content)


def locked_pdf(handler):
    keys = f"/O <{'ab' * 32}> /U <{'cd' * 32}>"
    entries = f"/Root 1 0 R /ID [<01> <01>] /Encrypt << /Filter /{handler} /V 1 /R 2 /P -4 {keys} >>"
    return pdf([line("A ferry.", 700)]).replace(b"/Root 1 0 R", entries.encode())


REFUSED = {
    "empty": (b"", "empty"),
    "blank": (b"\xef\xbb\xbf \r\n", "empty"),
    "no text": (page("<script>1</script>"), "no_text"),
    "drm": (encrypted("http://www.w3.org/2001/04/xmlenc#aes128-cbc", "text/a.html"), "drm"),
    "drm ticket": ("<fulfillmentToken>x</fulfillmentToken>", "drm"),
    "drm pdf": (locked_pdf("EBX_HANDLER"), "drm"),
    "locked pdf": (locked_pdf("Standard"), "password"),
    "locked text": (with_password(archive({"a.txt": "A ferry."})), "password"),
    "locked epub": (with_password(epub(BOOK)), "password"),
    "locked books": (with_password(archive({"a.epub": "A", "b.pdf": "B"})), "password"),
    "locked docx": (b"\xd0\xcf\x11\xe0" + bytes(600) + "EncryptedPackage".encode("utf-16-le"), "password"),
    "mobi": (b"Ferry".ljust(60, b"\0") + b"BOOKMOBI" + bytes(40), "unsupported"),
    "doc": (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(40), "unsupported"),
    "rtf": (rb"{\rtf1 A ferry.}", "unsupported"),
    "odt": (archive({"content.xml": "<a/>"}), "unsupported"),
    "spreadsheet": (archive({"[Content_Types].xml": "<Types/>"}), "unsupported"),
    "many books": (archive({"a.txt": "A.", "b.txt": "B."}), "unsupported"),
    "bzip2": (archive({"a.txt": "A ferry."}, zipfile.ZIP_BZIP2), "unsupported"),
    "png": (picture(), "picture"),
    "jpeg": (picture("JPEG"), "picture"),
    "svg": ("<svg><text>A ferry.</text></svg>", "picture"),
    "binary": (bytes(range(256)) * 8, "unknown_format"),
    "cut archive": (epub(BOOK)[:-60], "damaged"),
    "changed archive": (archive({"a.txt": PROSE}, zipfile.ZIP_STORED).replace(b"Marta", b"Marty"), "damaged"),
    "missing page": (epub(BOOK).replace(b"text/a.html", b"text/b.html"), "damaged"),
    "cut fb2": (fb2("<p>A ferry.</p>")[:-30], "damaged"),
    "broken docx": (docx("<w:p>"), "damaged"),
    "cut pdf": (b"%PDF-1.7\n1 0 obj", "damaged"),
    "zip bomb": (archive({"a.txt": b"a " * 2**21}), "too_large"),
    "pixel bomb": (illustrated(claiming_size(60_000, 60_000)), "too_large"),
    "deep html": ("<html>" + "<div>" * 5000 + "Lost.", "too_large"),
    "deep fb2": (fb2("<section>" * 5000 + "<p>Lost.</p>" + "</section>" * 5000), "too_large"),
    "deep markdown": ("# A\n\n" + "> " * 60 + "Lost.", "too_large"),
    "crowded tag": ('<html><p x=">" ' + " ".join(f"a{n}" for n in range(2000)) + ">A ferry.", "too_large"),
}


@pytest.mark.parametrize("case", REFUSED)
def test_a_refusal_names_the_file_the_cause_and_the_remedy(case):
    content, code = REFUSED[case]
    with pytest.raises(BookError) as refusal:
        read(content, "my book.bin", "en")
    error = refusal.value
    assert error.code == code
    assert error.cause and error.remedy
    assert ("password" in error.cause) == (code == "password")
    assert str(error) == f"my book.bin: {error.cause}. {error.remedy}."


def test_the_volume_at_fault_is_named_on_one_line_even_after_pickling():
    with pytest.raises(BookError) as refusal:
        read_edition([BookFile("one", b"A ferry."), BookFile("two\n\x1b", b""), BookFile("three", b"A boat.")])
    assert str(pickle.loads(pickle.dumps(refusal.value))).startswith("two : the file is empty.")


def test_obfuscated_fonts_are_not_drm():
    assert sentences(read(encrypted("http://www.idpf.org/2008/embedding", "text/font"), language="en")) == ["A ferry."]


LIMITS = [
    ("MAX_UPLOAD_BYTES", 8, "A ferry."),
    ("MAX_TEXT_BYTES", 8, "A ferry."),
    ("MAX_CHARACTERS", 8, page("<p>A ferry.</p>")),
    ("MAX_SENTENCES", 3, "One. Two.\n\nThree."),
    ("MAX_SENTENCE_LENGTH", 8, "A ferry. A boat."),
    ("MAX_PARAGRAPHS", 2, page("<p>One.</p><p>Two.</p>")),
    ("MAX_TAGS", 3, "<html><p>One.</p>"),
    ("MAX_TYPED_MARKS", 2, "_One_ and _two_."),
    ("MAX_LINKS", 1, page("<p>See <a href=#a>this</a>.</p>")),
    ("MAX_NESTING", 4, "<html><body><div><p>One."),
    ("MAX_ENTRIES", 2, archive({"a.txt": "One.", "b.png": "x"})),
    ("MAX_UNPACKED_BYTES", 5, archive({"a.txt": "One.", "b.png": "x"})),
    ("MAX_PIXELS", 200, illustrated(picture())),
    ("MAX_PICTURES", 2, illustrated(picture(), picture("JPEG"))),
    ("MAX_BOOK_PIXELS", 400, illustrated(picture(), picture("JPEG"))),
]


@pytest.mark.parametrize(("name", "amount", "content"), LIMITS, ids=[name for name, _, _ in LIMITS])
def test_a_limit_admits_its_value_and_refuses_one_more(monkeypatch, name, amount, content):
    monkeypatch.setattr(limits, name, amount)
    assert sentences(read(content, language="en"))
    monkeypatch.setattr(limits, name, amount - 1)
    with pytest.raises(BookError, match="over the limit"):
        read(content, language="en")


def test_an_entry_cannot_unpack_to_more_than_it_declares():
    content = archive({"a.txt": b"a " * 50_000}).replace(struct.pack("<I", 100_000), struct.pack("<I", 10))
    with pytest.raises(BookError, match="damaged"):
        read(content)


@pytest.mark.parametrize("wrap", [fb2, page])
def test_entities_are_neither_loaded_nor_expanded(tmp_path, wrap):
    secret = tmp_path / "secret"
    secret.write_text("hidden")
    doctype = f'<!DOCTYPE a [<!ENTITY file SYSTEM "{secret.as_uri()}"><!ENTITY a "ha"><!ENTITY b "&a;&a;">]>'
    content = doctype + wrap("<p>See &file; and &b; here.</p>").split("?>")[-1]
    assert sentences(read(content, language="en")) == ["See &file; and &b; here."]


def test_a_picture_outside_the_upload_is_not_loaded(tmp_path):
    outside = tmp_path / "outside.png"
    outside.write_bytes(picture())
    body = f'<p>A ferry.</p><img src="{outside}"/><img src="{outside.as_uri()}"/>'
    assert read(page(body), language="en").pictures == read(epub({"a.html": body}), language="en").pictures == {}
