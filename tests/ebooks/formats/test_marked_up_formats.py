import base64
import io

import pytest
from PIL import Image

from tests.ebooks.builders import (
    PROSE,
    archive,
    blocks,
    docx,
    epub,
    fb2,
    marked,
    notes,
    page,
    paragraphs,
    picture,
    read,
    sentences,
    titles,
    word_part,
)

NCX = '<item id="ncx" href="toc.ncx" media-type="application/x-dtbncx+xml"/>'


def ncx(*entries):
    points = "".join(
        f'<navPoint><navLabel><text>{title}</text></navLabel><content src="{address}"/></navPoint>'
        for title, address in entries
    )
    return {"text/toc.ncx": f"<ncx><navMap>{points}</navMap></ncx>"}


@pytest.mark.parametrize(
    ("content", "format"),
    [
        ("A ferry.", "text"),
        (page("<p>A ferry.</p>"), "html"),
        ("<p>A ferry.", "html"),
        (epub({"a.html": "<p>A ferry.</p>"}), "epub"),
        (fb2("<p>A ferry.</p>"), "fb2"),
        (archive({"book.fb2": fb2("<p>A ferry.</p>")}), "fb2"),
        (docx("<w:p><w:r><w:t>A ferry.</w:t></w:r></w:p>"), "docx"),
        ("# A ferry.", "markdown"),
    ],
    ids=lambda value: value if len(value) < 9 else "",
)
def test_the_format_is_told_from_content(content, format):
    document = read(content, "book.pdf", "en")
    assert (document.volumes[0].format, sentences(document)) == (format, ["A ferry."])


def test_html_gives_text_and_emphasis_but_no_scripts_or_page_numbers():
    body = (
        "<script>alert(1)</script><div>The <i>old </i> ferry<span class='pagenum'>[7]</span> "
        "<span class='x'>left</span><p>&lt;b&gt; <b>now</b>.</p>Tail.</div></body></html><p>After the end.</p>"
    )
    document = read(page(body, "<style>span.x { font-style: italic }</style>"), language="en")
    assert paragraphs(document) == ["The old ferry left", "<b> now.", "Tail.", "After the end."]
    assert (marked(document, "emphasis"), marked(document, "strong")) == (["old", "left"], ["now"])


def test_html_ruby_readings_leave_the_text():
    [sentence] = read(
        page("<p><ruby>渡<rp>(</rp><rt>わた</rt><rp>)</rp>船<rt>ぶね</rt></ruby>が\n出た。</p>")
    ).sentences()
    assert sentence.text == "渡船が出た。"
    assert [(mark.start, mark.end, mark.value) for mark in sentence.marks] == [(0, 1, "わた"), (1, 2, "ぶね")]


@pytest.mark.parametrize(
    "verse",
    [
        "<p>Row on,<br/>Row home</p>",
        "<div class='stanza'><div>Row on,</div><div>Row home</div></div>",
        "<div class='poem'><span class='i0'>Row on,</span><span class='i2'>Row home</span></div>",
    ],
)
def test_html_verse_keeps_its_lines(verse):
    [block] = blocks(read(page(verse), language="en"), "verse")
    assert [(s.text, [mark.start for mark in s.marks]) for s in block.sentences] == [("Row on, Row home", [7])]


@pytest.mark.parametrize(
    ("mark", "body"),
    [
        ('<a epub:type="noteref" href="#n">1</a>', '<aside epub:type="footnote" id="n"><p>A boat.</p></aside>'),
        ('<a id="m" href="#n">[1]</a>', '<p><a id="n" href="#m">[1]</a> A boat.</p>'),
        ('<sup><a href="#n">1</a></sup>', '<p id="n">1. A boat.</p>'),
    ],
)
def test_html_notes_are_paired(mark, body):
    document = read(page(f"<p>The ferry{mark} left.</p>{body}"), language="en")
    assert (sentences(document), notes(document)) == (["The ferry left."], [("The ferry", "A boat.")])


def test_links_to_chapters_are_contents_and_not_notes():
    links = "".join(f'<p><a href="#c{number}">{number}</a></p>' for number in (1, 2, 3))
    chapters = "".join(f'<h2 id="c{number}">{number}</h2><p>{PROSE}</p>' for number in (1, 2, 3))
    document = read(page(links + chapters))
    assert paragraphs(document) == ["1", PROSE, "2", PROSE, "3", PROSE]


def test_epub_follows_the_spine_and_sets_non_linear_pages_aside():
    pages = {"z.html": "<div>First.</div>", "x.html": "<p>Aside.</p>", "a.html": "<div>Second.</div>"}
    document = read(epub(pages, non_linear=["x.html"]), language="en")
    assert sentences(document) == ["First.", "Second."]
    assert [block.text for block in blocks(document, "apparatus")] == ["Aside."]
    assert (document.title, document.author) == ("The Ferry", "A. Writer")


def test_a_non_linear_page_with_a_chapters_worth_of_text_is_still_aligned():
    pages = {"a.html": "<p>First.</p>", "x.html": f"<p>{PROSE}</p>" * 20, "b.html": "<p>Second.</p>"}
    assert paragraphs(read(epub(pages, non_linear=["x.html"]))) == ["First.", "Second.", *[PROSE] * 20]


def test_epub_chapters_come_from_the_nav_else_the_ncx_even_in_one_file():
    pages = {"a.html": f'<p id="one">{PROSE}</p><p id="two">{PROSE}</p>'}
    old = ncx(("Old one", "a.html#one"), ("Old two", "a.html#two"))
    links = '<li><a href="a.html#one">New one</a></li><li><a href="a.html#two">New two</a></li>'
    new = {"text/nav.html": page(f'<nav epub:type="toc"><ol>{links}</ol></nav>')}
    manifest = NCX + '<item id="nav" href="nav.html" properties="nav"/>'
    assert titles(read(epub(pages, extra=old, manifest=manifest))) == ["Old one", "Old two"]
    assert titles(read(epub(pages, extra=old | new, manifest=manifest))) == ["New one", "New two"]


def test_epub_with_a_useless_table_is_cut_at_its_headings():
    pages = {"a.html": f"<h2>Quay</h2><p>{PROSE}</p><h2>Boat</h2><p>{PROSE}</p>"}
    assert titles(read(epub(pages, extra=ncx(("Start", "a.html")), manifest=NCX))) == ["Quay", "Boat"]


def test_epub_endnotes_in_another_file():
    pages = {"a.html": '<p>Gone.<a href="n.html#x">1</a> Quite.</p>', "n.html": '<p id="x">For good.</p>'}
    assert notes(read(epub(pages, non_linear=["n.html"]), language="en")) == [("Gone.", "For good.")]


def test_pictures_are_raster_only_and_encoded_again():
    files = {
        "text/my boat.jpg": picture("JPEG", (3200, 100), comment=b"secret") + b"<script>",
        "text/cover.png": picture(),
        "text/drawing.svg": "<svg><script/></svg>",
        "text/cut.png": picture(size=(200, 200))[:80],
    }
    sources = ["My%20boat.jpg", "drawing.svg", "cut.png", "../../../etc/passwd", "missing.png"]
    body = "<p>A ferry.</p>" + "".join(f'<img src="{source}" alt="A boat"/>' for source in sources)
    manifest = '<item id="c" href="cover.png" media-type="image/png" properties="cover-image"/>'
    document = read(epub({"a.html": body}, extra=files, manifest=manifest), language="en")
    [block] = blocks(document, "image")
    kept = document.pictures[block.key]
    assert Image.open(io.BytesIO(kept.content)).size == (kept.width, kept.height) == (1600, 50)
    assert b"secret" not in kept.content and b"<script>" not in kept.content
    assert (block.text, document.cover.width) == ("A boat", 20)


def test_fb2_sections_verse_notes_and_cover():
    body = (
        "<section><title><p>Chapter 1</p><p>The Quay</p></title><epigraph><p>Row.</p></epigraph>"
        '<p>The <emphasis>ferry</emphasis><a l:href="#n" type="note">[1]</a> left.</p>'
        "<poem><stanza><v>Row on,</v><v>Row home.</v></stanza></poem></section>"
    )
    rest = (
        '<body name="notes"><section id="n"><title><p>1</p></title><p>A boat.</p></section></body>'
        f'<binary id="cover">{base64.b64encode(picture()).decode()}</binary>'
    )
    document = read(fb2(body, rest))
    assert [block.kind for block in document.blocks()] == ["heading", "quotation", "paragraph", "verse", "note"]
    assert (titles(document), notes(document)) == (["Chapter 1. The Quay"], [("The ferry", "A boat.")])
    assert (marked(document, "emphasis"), document.author, document.cover.height) == (["ferry"], "Ann Writer", 10)


def test_ill_formed_fb2_loses_no_text():
    body = "<section><p>Salt & tar&nbsp;here, 1 < 2.</p></section></section></section><p><emphasis>Last.</p><p>End.</p>"
    assert paragraphs(read(fb2(body))) == ["Salt & tar here, 1 < 2.", "Last.", "End."]


def test_docx_styles_revisions_notes_and_pictures():
    def run(text, properties=""):
        return f"<w:r><w:rPr>{properties}</w:rPr><w:t>{text}</w:t></w:r>"

    body = (
        f'<w:p><w:pPr><w:pStyle w:val="Titre1"/></w:pPr>{run("The Quay")}</w:p>'
        f"<w:p>{run('The ')}<w:del>{run('boat')}</w:del><w:ins>{run('fer', '<w:i/>')}{run('ry', '<w:i/>')}</w:ins>"
        f'<w:r><w:footnoteReference w:id="2"/><w:instrText>PAGE</w:instrText></w:r>{run(" left.")}'
        '<w:r><w:drawing><w:blip r:embed="p"/></w:drawing></w:r></w:p>'
        f"<w:tbl><w:tr><w:tc><w:p>{run('In a cell.')}</w:p></w:tc></w:tr></w:tbl>"
    )
    parts = {
        "word/styles.xml": word_part("styles", '<w:style w:styleId="Titre1"><w:name w:val="heading 1"/></w:style>'),
        "word/footnotes.xml": word_part("footnotes", f'<w:footnote w:id="2"><w:p>{run("A boat.")}</w:p></w:footnote>'),
        "word/_rels/document.xml.rels": '<Relationships><Relationship Id="p" Target="media/a.png"/></Relationships>',
        "word/media/a.png": picture(),
    }
    document = read(docx(body, parts), language="en")
    assert (titles(document), sentences(document)) == (["The Quay"], ["The Quay", "The ferry left.", "In a cell."])
    assert (marked(document, "emphasis"), notes(document)) == (["ferry"], [("The ferry", "A boat.")])
    assert len(blocks(document, "image")) == 1


def test_markdown_keeps_what_a_novel_means_by_its_signs():
    text = (
        "---\ntitle: The Ferry\n---\n# The Quay\n\nThe *ferry*[^boat] left <Marta> behind.\n\n- Who goes?\n\n"
        "1848. A bad year.\n\n> Row on.\n\n[^boat]: A **flat** boat.\n"
    )
    document = read(text, "book.md", "en")
    assert paragraphs(document)[1:] == ["The ferry left <Marta> behind.", "- Who goes?", "1848. A bad year.", "Row on."]
    assert (document.title, titles(document)) == ("The Ferry", ["The Quay"])
    assert (marked(document, "emphasis"), notes(document)) == (["ferry"], [("The ferry", "A flat boat.")])


@pytest.mark.parametrize("opening", ['<div class="toc">', '<div class="footnote">', '<a href="#top"><div>'])
def test_a_tag_left_open_does_not_set_the_book_aside(opening):
    assert len(paragraphs(read(f"<html>{opening}" + f"<p>{PROSE} {PROSE}</p>" * 60))) == 60


def test_a_web_archive_saved_by_word():
    content = (
        'MIME-Version: 1.0\r\nContent-Type: multipart/related; boundary="x"\r\n\r\n--x\r\n'
        "Content-Transfer-Encoding: quoted-printable\r\nContent-Type: text/html\r\n\r\n"
        "<html><p class=3DMsoNormal>The caf=C3=A9 was sh=\r\nut.<o:p></o:p></p></html>\r\n--x--\r\n"
    )
    assert sentences(read(content, language="en")) == ["The café was shut."]


def test_fb2_notes_with_one_identifier_keep_their_text_and_unique_keys():
    rest = '<body name="notes">' + '<section id="n"><p>A boat.</p></section>' * 2 + "</body>"
    document = read(fb2('<p>Gone<a l:href="#n">1</a></p>', rest))
    assert (len(blocks(document, "note")), sentences(document)) == (1, ["Gone", "A boat."])
