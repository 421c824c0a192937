import csv
import io
import json

import pytest
from hypothesis import given, settings, strategies as st
from lxml import etree
from translate.storage.tmx import tmxfile

from ebooks import BookError
from ebooks.exports import FORMATS, Layout, Options, export
from ebooks.exports.escaping import as_cell, from_cell
from ebooks.exports.streams import CHUNK_LENGTH
from tests.ebooks.exports.books import AWKWARD_CLEANED, paired, story, unzipped, written

PAIRS = [
    ("The ferry", "Le bac"),
    ("The ferry left at six. Nobody waved.", "Le bac partit à six heures, sans un signe."),
    ("- Wait for me!", "=Attends-moi !"),
    (AWKWARD_CLEANED, "Il partit."),
    ("The <island>", "L’île"),
    ("The island is called Aoshima.", "L’île s’appelle 青島."),
    ("Salt on the rail, salt on the rope.", "Du sel partout."),
]


def test_links_give_sentence_numbers_and_confidence():
    lines = written(story(), "links").decode().splitlines()
    assert lines[:3] == ["[]:[0]:0.9000", "[0]:[1]:0.9900", "[1, 2]:[2]:1.0000"]
    assert len(lines) == 10


def test_the_ladder_has_a_rung_a_link_and_one_for_the_end():
    rungs = written(story(), "ladder").decode().splitlines()
    assert rungs[:4] == ["0\t0\t0.9000", "0\t1\t0.9900", "1\t2\t1.0000", "3\t3\t0.3000"]
    assert rungs[10:] == ["9\t9\t0"]


def test_sentence_files_are_what_the_numbers_count():
    files = unzipped(written(story(), "sentences"))
    source, target = (files[name].decode().splitlines() for name in ("source.en.txt", "target.fr.txt"))
    assert (len(source), len(target)) == (9, 9)
    assert source[1:3] == ["The ferry left at six.", "Nobody waved."]


def test_json_holds_sentences_flags_and_status():
    found = json.loads(written(story(), "json"))
    assert (found["title"], found["source_language"], found["target_language"]) == ("Salt & <Rope>", "en", "fr")
    assert found["links"][2] == {
        "source": ["The ferry left at six.", "Nobody waved."],
        "target": ["Le bac partit à six heures, sans un signe."],
        "confidence": 1.0,
        "flags": [],
        "status": "corrected",
        "source_start": 1,
        "target_start": 2,
    }
    assert (found["links"][0]["source"], found["links"][0]["flags"]) == ([], ["target_only"])


def test_translate_toolkit_reads_the_same_pairs_from_tmx():
    memory = tmxfile.parsestring(written(story(), "tmx"))
    assert [(unit.source, unit.target) for unit in memory.units] == PAIRS


def test_tmx_has_the_required_header_and_a_confidence_for_each_unit():
    root = etree.fromstring(written(story(), "tmx"))
    required = {"creationtool", "creationtoolversion", "segtype", "o-tmf", "adminlang", "srclang", "datatype"}
    assert root.get("version") == "1.4"
    assert set(root.find("header").attrib) == required
    assert root.xpath("//tu/prop[@type='x-confidence']/text()")[:3] == ["0.9900", "1.0000", "0.3000"]
    assert root.xpath("//tu[1]/tuv/@xml:lang") == ["en", "fr"]


def test_line_parallel_text_has_a_line_a_pair():
    files = unzipped(written(story(), "text"))
    source, target = (files[name].decode().splitlines() for name in ("source.en.txt", "target.fr.txt"))
    assert list(zip(source, target, strict=True)) == PAIRS


def test_xces_links_name_sentences_of_the_two_texts():
    files = {name: etree.fromstring(content) for name, content in unzipped(written(story(), "xces")).items()}
    group = files["links.xml"].find("linkGrp")
    texts = [{s.get("id"): s.text for s in files[group.get(side)].iter("s")} for side in ("fromDoc", "toDoc")]
    links = [
        tuple(" ".join(text[name] for name in side.split()) for text, side in zip(texts, sides, strict=True))
        for sides in (link.get("xtargets").split(";") for link in group)
    ]
    assert links[0] == ("", "Préface du traducteur.")
    assert [link for link in links if all(link)] == PAIRS
    assert group[3].get("certainty") == "0.3000"


@pytest.mark.parametrize(("name", "dialect"), [("csv", "excel"), ("tsv", "excel-tab")])
def test_tables_open_as_utf8_and_keep_dialogue_as_text(name, dialect):
    content = written(story(), name)
    rows = list(csv.reader(io.StringIO(content.decode("utf-8-sig")), dialect))
    assert content.startswith(b"\xef\xbb\xbf")
    assert rows[0] == ["source", "target", "confidence", "status", "flags"]
    assert rows[4] == ["'- Wait for me!", "'=Attends-moi !", "0.3", "automatic", "doubtful"]
    assert rows[5][0] == AWKWARD_CLEANED
    assert len(rows) == 11


@pytest.mark.parametrize("text", ["-Oui", "=1+1", "+33", "@home", " =1", "＝1", "1.", "3/4", "1815", "1e5", "'=1"])
def test_what_a_spreadsheet_would_compute_or_convert_is_guarded(text):
    assert as_cell(text) == "'" + text


@pytest.mark.parametrize("text", ["— Oui", "'Tis so.", "1815 was a year.", "A = B", ""])
def test_other_cells_are_left_alone(text):
    assert as_cell(text) == text


@settings(derandomize=True, deadline=None)
@given(st.text("'=-+@ 1.a"))
def test_the_guard_can_be_undone(text):
    assert from_cell(as_cell(text)) == text


@pytest.mark.parametrize(
    ("options", "confidences"),
    [
        ({"min_confidence": 0.95}, [0.99, 1, 0.95, 0.99, 1]),
        ({"reviewed_only": True}, [1, 1]),
        ({"nulls": False}, [0.99, 1, 0.3, 0.95, 0.99, 0.8, 1]),
        ({"nulls": True, "min_confidence": 0.9}, [0.9, 0.99, 1, 0.95, 0.99, 1]),
        ({"reviewed_only": True, "min_confidence": 1}, [1, 1]),
    ],
)
def test_filters_leave_links_out(options, confidences):
    assert [link["confidence"] for link in json.loads(written(story(), "json", **options))["links"]] == confidences


def test_tmx_keeps_null_links_on_request():
    assert len(tmxfile.parsestring(written(story(), "tmx", nulls=True)).units) == 10


def test_a_filter_that_leaves_nothing_still_gives_valid_files():
    book = paired([("One.", "Un.")])
    assert json.loads(written(book, "json", reviewed_only=True))["links"] == []
    assert tmxfile.parsestring(written(book, "tmx", reviewed_only=True)).units == []


@pytest.mark.parametrize(
    ("name", "options", "cause"),
    [
        ("epub", Options(min_confidence=0.5), "whole book"),
        ("html", Options(reviewed_only=True), "whole book"),
        ("ladder", Options(nulls=False), "whole book"),
        ("tmx", Options(layout=Layout.POP_UP), "no layouts"),
        ("json", Options(min_confidence=90), "0 to 1"),
        ("json", Options(min_confidence=float("nan")), "0 to 1"),
    ],
)
def test_an_option_that_would_be_ignored_is_refused(name, options, cause):
    with pytest.raises(BookError, match=cause):
        export(story(), name, options)


@settings(derandomize=True, deadline=None, max_examples=40)
@given(st.text(st.characters(exclude_categories=()) | st.characters(max_codepoint=0xA0), min_size=1))
def test_no_character_breaks_a_file(text):
    book = paired([(f"a{text}", f"b{text}"), ("One.", "Un.")])
    assert len(etree.fromstring(written(book, "tmx")).findall("body/tu")) == 2
    assert len(json.loads(written(book, "json"))["links"]) == 2
    assert len(written(book, "tsv").decode().splitlines()) == 3
    assert [len(file.decode().splitlines()) for file in unzipped(written(book, "text")).values()] == [2, 2]
    for name, content in (unzipped(written(book, "epub")) | unzipped(written(book, "xces"))).items():
        if name.endswith(("xml", "xhtml", "opf", "svg")):
            etree.fromstring(content)


@pytest.mark.parametrize("name", [name for name, format_ in FORMATS.items() if not format_.is_archive])
def test_a_long_book_comes_in_pieces(name):
    book = paired([(f"Sentence {number}.", f"Phrase {number}.") for number in range(5000)])
    pieces = list(export(book, name, Options()))
    assert len(pieces) > 1
    assert max(map(len, pieces)) < 2 * CHUNK_LENGTH
