import gzip
from dataclasses import replace

import pytest

from alignment import AlignmentError
from alignment.training.abridging import EditRates, abridge
from alignment.training.corpora import find_gold
from alignment.training.folds import split_into_folds
from alignment.training.scoring import Tally
from tests.alignment.invented import as_gold, invent, write_gold

ENGLISH = """<text xml:lang="en"><p><s id="1.1"><w>The</w><w>tide</w><w>rose</w><w>.</w></s>
<s id="1.2"><w>We</w><w>ran</w><w>.</w></s></p><p><s id="2.1">Nobody <hi>saw</hi> us.</s></p></text>"""
FRENCH = '<text xml:lang="fr"><p><s id="1.1">La marée monta, et nous courûmes.</s></p></text>'
LINKS = """<?xml version="1.0"?><!DOCTYPE cesAlign PUBLIC "-//CES//DTD XML cesAlign//EN" "">
<cesAlign fromDoc="/home/someone/tide_en.xml" toDoc="xml/tide_fr.xml.gz"><linkGrp targType="s">
<link xtargets="1.1 1.2;1.1"/><link xtargets="2.1;"/></linkGrp></cesAlign>"""


@pytest.fixture
def xces(tmp_path):
    (tmp_path / "xml").mkdir()
    (tmp_path / "tide_en.xml").write_text(ENGLISH)
    (tmp_path / "xml" / "tide_fr.xml.gz").write_bytes(gzip.compress(FRENCH.encode()))
    (tmp_path / "tide.ces").write_text(LINKS)
    return tmp_path


def test_xces_is_read_with_tokens_paragraphs_and_nulls(xces):
    [gold] = find_gold([xces])
    assert gold.source.sentences == ["The tide rose .", "We ran .", "Nobody saw us."]
    assert (gold.source.paragraph_starts, gold.target.language) == ([0, 2], "fr")
    assert gold.links == (((0, 1), (0,)), ((2,), ()))


def test_xces_texts_are_found_whether_or_not_they_are_packed(xces):
    before = find_gold([xces])
    (xces / "tide.ces").write_text(LINKS.replace("en.xml", "en.xml.gz").replace("fr.xml.gz", "fr.xml"))
    assert find_gold([xces]) == before


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [("2.1;", "9.9;", "no sentence '9.9'"), ("tide_en", "../gone", "not beside it"), ("</linkGrp>", "", "well-formed")],
)
def test_broken_xces_is_refused_with_its_cause(xces, old, new, cause):
    (xces / "tide.ces").write_text(LINKS.replace(old, new))
    with pytest.raises(AlignmentError, match=cause):
        find_gold([xces])


@pytest.mark.parametrize(("line", "cause"), [("0-0 1-1", "not a link"), ("[99]:[0]", "no such sentence")])
def test_a_bad_gold_line_is_named(tmp_path, line, cause):
    folder = write_gold(tmp_path / "one", as_gold(invent(3)))
    (folder / "gold.txt").write_text(f"[0]:[0]\n{line}\n")
    with pytest.raises(AlignmentError, match=f"line 2: .*{cause}"):
        find_gold([folder])


def test_bitexts_that_share_a_text_are_left_out_together():
    links = invent(40)
    golds = [as_gold(links, "first"), as_gold(invent(40, 1), "other"), as_gold(links[10:], "second")]
    assert sorted([gold.name for gold in held] for _, held in split_into_folds(golds)) == [
        ["first", "second"],
        ["other"],
    ]
    assert all(len(seen) + len(held) == 3 for seen, held in split_into_folds(golds))


def test_abridged_copies_are_seeded_and_cover_their_sentences():
    gold = as_gold(invent(400))
    rates = EditRates(singles=0.1, runs=0.01, chapters=1, insertions=3, clauses=0.2, splits=0.1, joins=0.1)
    rates = replace(rates, verses=0.03, replacements=0.03, asides=0.05)
    copy = abridge(gold, rates, "a", [gold.source, gold.target])
    assert copy == abridge(gold, rates, "a", [gold.source, gold.target]) != abridge(gold, rates, "b")
    for side, text in enumerate((copy.source, copy.target)):
        assert [n for link in copy.links for n in link[side]] == list(range(len(text.sentences)))


def test_a_tenth_of_the_links_lose_a_side():
    copy = abridge(as_gold(invent(1000)), EditRates(singles=0.1), "a")
    assert 80 < sum(not all(link) for link in copy.links) < 120


def test_verse_is_paired_line_by_line():
    gold = as_gold([(["ba " * 20 + "ba."], ["κο " * 27 + "κο."])])
    copy = abridge(gold, EditRates(verses=1), "a")
    assert copy.links == (((0,), (0,)), ((1,), (1,)), ((2,), (2,)))
    assert " ".join(copy.source.sentences).lower() == gold.source.sentences[0]


def test_a_null_link_of_two_sentences_counts_twice():
    from alignment import Link

    links = [Link(range(1), range(1), 0.9), Link(range(1, 2), range(1, 1), 0.5), Link(range(2, 3), range(1, 2), 0.5)]
    figures = Tally().add([((0,), (0,)), ((1, 2), ()), ((), (1,))], links).figures()
    assert figures["link_f"] == pytest.approx(200 * 2 / 7)
    assert figures["null_f"] == pytest.approx(50)
    assert figures["calibration_error"] == pytest.approx(10 / 3)
