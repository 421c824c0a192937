"""More forms of the faults in `test_cases`, and the text that must stay although it looks like them."""

import zipfile
from io import BytesIO

import pytest

from ebooks.aligned.tmx import read_tmx
from tests.ebooks.builders import PROSE, archive, docx, epub, fb2, notes, page, read, sentences, word_part

RAISED = "<w:vertAlign w:val='superscript'/>"
SAID = ["The ferry left.", "Nobody waved."]


def run(text, properties=""):
    return f"<w:r><w:rPr>{properties}</w:rPr><w:t xml:space='preserve'>{text}</w:t></w:r>"


def repacked(content, change):
    with zipfile.ZipFile(BytesIO(content)) as book:
        return archive(change({name: book.read(name) for name in book.namelist()}))


@pytest.mark.parametrize(
    ("body", "style"),
    [
        ('<p>The ferry <span class="pagenum">[Pg xii]</span>left. <a role="doc-pagebreak">Nobody</a> waved.</p>', ""),
        ('<div id="t"><p>The ferry left.<b>Copied.</b> Nobody waved.</p></div>', "#t p>b, i {display: NONE!important}"),
        ('<p class="a b">The ferry left. Nobody waved.</p>', ".a.b{display:block} .a{display:none}"),
        ('<p class="a">The ferry left. Nobody waved.</p>', "@media print{.a{display:none}} /* p{display:none} */"),
        ('<p><span class="d">T</span>he ferry left. Nobody waved.</p>', ".d{display:block;float:left}"),
        ('<p><img alt="" src="t.png"/><span class="h">T</span>he ferry left. Nobody waved.</p>', ".h{display:none}"),
        ('<div><img alt="T" src="t.png"/></div>\n<p>The ferry left. Nobody waved.</p>', ""),
        ('<div><img alt="T" src="t.png"/></div>\n<p>he ferry left. Nobody waved.</p>', ""),
        ('<p>The fer<span class="pagenum">[7]</span>ry left. Nobody waved.</p>', ".pagenum{display:block}"),
        ("<p>T</p><p>he ferry left. Nobody waved.</p>", ""),
        ('<div class="noprint">Download as EPUB</div><p>The fer¬ ry left. Nobody waved.</p>', ""),
    ],
)
def test_only_the_story_is_read_from_a_page(body, style):
    assert sentences(read(page(body, f"<style>{style}</style>"), language="en")) == SAID


def test_declared_entities_are_text_and_nested_ones_do_not_multiply():
    doctype = '<!DOCTYPE html [<!ENTITY boat "ferry"><!ENTITY many "&boat;&boat;">]>'
    assert sentences(read(f"{doctype}<html><p>The &boat; left &many;</p></html>")) == ["The ferry left &many;"]


@pytest.mark.parametrize(
    "content",
    [
        "The ferry¹ left. Nobody waved.\n\n¹ A flat boat.",
        "The ferry② left. Nobody waved.\n\n② A flat boat.",
        "The ferry（注1） left. Nobody waved.\n\n注1：A flat boat.",
        "The ferry[note 1] left. Nobody waved.\n\n[note 1] A flat boat.",
        "# T\n\nThe ferry^[A flat boat.] [left]{.smallcaps}. Nobody waved.",
        fb2("<section><p>The ferry<sup>1</sup> left. Nobody waved.</p><p><sup>1</sup> A flat boat.</p></section>"),
        docx(
            f"<w:p>{run('The ferry')}{run('1', RAISED)}{run(' left. Nobody waved.')}"
            f"{run(' Hidden.', '<w:vanish/>')}</w:p><w:p>{run('¹ A flat boat.')}</w:p>"
        ),
    ],
)
def test_a_note_is_found_by_any_shape_of_mark(content):
    document = read(content, language="en")
    assert (sentences(document)[-2:], notes(document)) == (SAID, [("The ferry", "A flat boat.")])


@pytest.mark.parametrize(
    "text",
    [
        "The room had 20 m² of floor.",
        "¹ The ferry left. ² Nobody waved.\n\n² It rained.",
        "He counted {9} and {4} and {2} again.",
        "Chapter 1\n\nIt rained.\n\n“No.”\n\fChapter 2\n\nIt snowed.\n\n“No.”\n\fChapter 4\n\nIt thawed.\n\n“No.”\n",
        "Chapter 1\n\nIt rained.\n\fChapter 2\n\nIt snowed.\n\fChapter 3\n\nIt thawed.\n",
        "MARTA [She rises slowly.] No.\n\nKEEPER [He sits down.] Yes.\n\nMARTA [She goes out.] Well.",
    ],
)
def test_what_only_looks_like_furniture_or_notes_stays(text):
    assert " ".join(sentences(read(text, language="en"))).split() == text.split()


def test_a_page_number_inside_a_sentence_is_removed():
    text = page(f"<p>{PROSE[:-11]}</p><p>- 12 -</p><p>the night.</p>")
    assert " ".join(sentences(read(text))) == PROSE


def test_word_counts_parts_and_chapters_by_their_styles():
    level = "<w:lvl w:ilvl='{}'><w:numFmt w:val='{}'/><w:lvlText w:val='{}'/></w:lvl>".format
    levels = level(0, "upperRoman", "Part %1") + level(1, "decimal", "Chapter %2")
    lists = f"<w:abstractNum w:abstractNumId='0'>{levels}</w:abstractNum>"
    lists += "<w:num w:numId='1'><w:abstractNumId w:val='0'/></w:num>"
    style = "<w:style w:styleId='H{0}'><w:name w:val='heading {1}'/><w:pPr><w:numPr><w:ilvl w:val='{0}'/>"
    styles = "".join((style + "<w:numId w:val='1'/></w:numPr></w:pPr></w:style>").format(n, n + 1) for n in (0, 1))
    body = "".join(f"<w:p><w:pPr><w:pStyle w:val='H{n}'/></w:pPr></w:p><w:p>{run('Rain.')}</w:p>" for n in "01101")
    parts = {"word/numbering.xml": word_part("numbering", lists), "word/styles.xml": word_part("styles", styles)}
    assert sentences(read(docx(body, parts)))[::2] == ["Part I", "Chapter 1", "Chapter 2", "Part II", "Chapter 1"]


@pytest.mark.parametrize(
    ("name", "book"), [("b/story.epub", epub({"a.xhtml": "<p>The ferry left.</p>"})), ("s.txt", "The ferry left.")]
)
def test_of_a_zip_the_book_is_read_and_not_its_readme(name, book):
    assert sentences(read(archive({"README.txt": "Thanks for buying.", name: book}))) == SAID[:1]


def test_an_epub_with_a_missing_page_is_read_with_a_warning():
    whole = epub({"a.xhtml": "<p>It rained.</p>", "b.xhtml": "<p>Nobody waved.</p>"})
    document = read(repacked(whole, lambda parts: {n: c for n, c in parts.items() if b"It rained" not in c}))
    assert sentences(document) == SAID[1:]
    assert "is missing" in document.volumes[0].warnings[0]


def test_much_hidden_text_is_warned_of():
    assert "hidden" in read(page(f"<p>Rain.</p><div hidden=''>{PROSE * 5}</div>")).volumes[0].warnings[0]


@pytest.mark.parametrize(
    "creators",
    [
        '<creator role="trl">Odile</creator><creator role="aut">Marta</creator>',
        '<creator id="a">Odile</creator><meta refines="#a" property="role">ill</meta><creator>Marta</creator>',
    ],
)
def test_the_author_is_the_creator_with_that_role(creators):
    package = f'<package>{creators}<item id="p" href="p.html"/><itemref idref="p"/></package>'
    assert read(archive({"book.opf": package, "p.html": page("<p>Rain.</p>")})).author == "Marta"


@pytest.mark.parametrize(("header", "unit"), [("en-GB", ""), ("*all*", "en-GB"), ("fr", "en-GB")])
def test_a_tmx_source_is_the_variant_that_is_named(header, unit):
    texts = {"fr": "couleur", "en-US": "color", "en-GB": "gre<ph>&lt;b&gt;</ph>y<ph>&lt;br/&gt;</ph>colour"}
    variants = "".join(f"<tuv xml:lang='{tag}'><seg>{text}</seg></tuv>" for tag, text in texts.items())
    tmx = f"<tmx><header srclang='{header}'/><body><tu srclang='{unit}'>{variants}</tu></body></tmx>"
    [found] = read_tmx(tmx, ("", "")).units
    assert (found.source, found.target) == ("grey colour", "couleur")
