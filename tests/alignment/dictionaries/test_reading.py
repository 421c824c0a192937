import bz2
import gzip
import io
import lzma
import tarfile
from contextlib import suppress

import pytest
from hypothesis import given, settings, strategies as st

from alignment.dictionaries import DictionaryError, files, parse_dictionary, read_dictionary
from ebooks import decode_text

PAIRS = (("ferry", "bac"), ("summer", "été"), ("island", "île"))
TSV = "ferry\tbac\nsummer\tété\nisland\tîle\n"
DIGITS = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/"
ARTICLES = {
    "00databaseinfo": "A small dictionary\nMade up for tests\n",
    "ferry": "ferry /ˈfɛɹi/ <n>\nbac, traversier <masc> [Can.]\na boat\n",
    "lamp": "lamp //læmp// /lamp/\n1. lampe 2.\na light\n 3.\nan eye\n2. réverbère\nstreet light\n",
    "quay": 'quay, key /kiː/\n\n(noun (common))\nquai\n      "on the quay"  - sur le quai\n see: {wharf}\n',
}
ARTICLE_PAIRS = (
    ("ferry", "bac"),
    ("ferry", "traversier"),
    ("lamp", "lampe"),
    ("lamp", "réverbère"),
    ("quay", "quai"),
    ("key", "quai"),
)
TEI = """<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE TEI SYSTEM "freedict-P5.dtd">
<TEI xmlns="http://www.tei-c.org/ns/1.0"><text><body xml:lang="en">
<entry><form><orth>ferry</orth><pron>feri</pron></form><sense>
  <cit type="trans" xml:lang="fr"><quote>bac</quote></cit>
  <cit type="example"><quote>by ferry</quote><cit type="trans"><quote>en bac</quote></cit></cit>
</sense></entry>
<entry><form><orth>summer</orth></form><sense><sense><cit type="trans"><quote>été</quote></cit></sense></sense></entry>
<entry><form><orth>island</orth></form><trans><tr>île</tr></trans></entry>
</body></text></TEI>"""


def dictd(stem="freedict-eng-fra"):
    index, body = "", b""
    for key, article in ARTICLES.items():
        numbers = (DIGITS[number // 64] + DIGITS[number % 64] for number in (len(body), len(article.encode())))
        index, body = index + "\t".join([key, *numbers]) + "\n", body + article.encode()
    return {f"{stem}.index": index.encode(), f"{stem}.dict.dz": gzip.compress(body)}


def archive(members):
    with tarfile.open(fileobj=(packed := io.BytesIO()), mode="w:xz") as tar:
        for name, content in members.items():
            (info := tarfile.TarInfo(f"eng-fra/{name}")).size = len(content)
            tar.addfile(info, io.BytesIO(content))
    return {"freedict-eng-fra-1.0.tar.xz": packed.getvalue()}


def entries(content, name="words.txt", languages=("en", "fr"), **options):
    given = content if isinstance(content, dict) else {name: content.encode() if isinstance(content, str) else content}
    return parse_dictionary(given, *languages, **options).entries


@pytest.mark.parametrize(
    "content",
    [
        TSV,
        TSV.replace("\t", ","),
        TSV.replace("\t", " ; "),
        TSV.replace("\n", "\r\n").encode("utf-8-sig"),
        TSV.replace("\n", "\r").encode("utf-16"),
        TSV.replace("é", "e\u0301").replace("\n", "\t0.9\n\n"),
        "sep=;\n" + TSV.replace("\t", ";"),
        "# from my notebook\nWords of chapter one\t\nsource\ttarget\n" + TSV + "\t\n",
        "word,translation\n" + TSV.replace("\t", ","),
        'id,French,English\n1,"bac",ferry\n2,été,summer\n3,île,"island (land, in water)"',
        "target\tnote\tsource\nbac\ta boat\tferry\nété\t\tsummer\nîle\t\tisland",
        "bac @ ferry\nété @ summer\nîle @ island\n",
        TEI,
        TEI.replace("UTF-8", "UTF-16").encode("utf-16"),
        *(packer.compress(TSV.encode()) for packer in (gzip, bz2, lzma)),
    ],
)
def test_every_way_to_write_the_same_words_reads_alike(content):
    assert entries(content) == PAIRS


def test_a_cell_may_hold_alternatives_but_a_sentence_is_no_entry():
    text = 'quay\tquai, môle\n"lamp\tlampe\nleave\tthis is no word but a definition\n'
    assert entries(text) == (("quay", "quai"), ("quay", "môle"), ('"lamp', "lampe"))


def test_a_code_page_is_read_by_the_given_decoder_and_otherwise_refused():
    assert entries(TSV.encode("cp1252"), decode=decode_text) == PAIRS
    with pytest.raises(DictionaryError, match="line 2 is not UTF-8"):
        entries(TSV.encode("cp1252"))


@pytest.mark.parametrize("given", [dictd(), archive(dictd("eng-fra") | {"README": b"Hello"})], ids=["files", "archive"])
def test_dictd_gives_translations_without_sounds_notes_or_examples(given):
    assert entries(given) == ARTICLE_PAIRS


@pytest.mark.parametrize("name", list(dictd()))
def test_either_dictd_file_finds_the_other(tmp_path, name):
    for each, content in dictd().items():
        (tmp_path / each).write_bytes(content)
    assert read_dictionary(tmp_path / name, "en", "fr").entries == ARTICLE_PAIRS


@pytest.mark.parametrize("content", [dictd(), TEI, "en\tfr\n" + TSV], ids=["name", "tei", "header"])
def test_a_dictionary_that_names_its_languages_is_turned_round_or_refused(content):
    assert entries(content, languages=("fr", "en"))[0] == ("bac", "ferry")
    assert entries(content, languages=("fr-CA", "und"))[0] == ("bac", "ferry")
    with pytest.raises(DictionaryError, match="of en and fr, not of en and de"):
        entries(content, languages=("en", "de"))


def test_a_list_that_faces_the_wrong_way_is_turned_round():
    english = "the house with which they would have thought about something while walking through their neighbourhood"
    russian = "этот дом который они хотели бы увидеть когда гуляли вечером через свой большой старый город"
    pairs = tuple(zip(english.split() * 2, russian.split() + russian.split()[::-1], strict=True))
    text = "".join(f"{target}\t{source}\n" for source, target in pairs)
    assert set(entries(text, languages=("en", "ru"))) == set(pairs)
    assert entries(text, languages=("ru", "en"))[0] == ("этот", "the")


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "words.txt: it holds no pair of words"),
        ("<html><body>Not found</body></html>", "no pair of words"),
        (TSV + "gull mouette\n", r"line 4 \(“gull mouette”\) is not two columns"),
        ("bac @ ferry\nîle @ island\nété summer\n", "line 3 .* is not “target @ source”"),
        ('ferry,bac\n"summer,été\nisland,île\n', "line 2 has a stray quotation mark"),
        ("ferry\tnoun\tbac\nisland\tnoun\tîle", "words in more than two columns"),
        (TEI[:-30], "is not well-formed XML"),
        (b"PK\x03\x04", "workbook"),
        (gzip.compress(TSV.encode(), mtime=0)[:-9], "damaged or cut short"),
        ({"a.index": b""}, "a.dict.dz must come with it"),
        ({"a.dict.dz": gzip.compress(b"\n00-database-short\n")}, "a.index must come with it"),
        ({"a.index": b"ferry\tA\tZ\n", "a.dict": b"ferry\nbac"}, "past the end"),
        ({"a.index": b"ferry bac\n", "a.dict": b""}, "line 1 is not a line of a dictd index"),
        ({"a.tsv": b"a\tb", "b.tsv": b"c\td"}, "one dictionary at a time"),
        (archive({"README": b"Hello"}), "holds no dictd, TEI or StarDict dictionary"),
    ],
    ids=lambda value: value[:30] if isinstance(value, str) else "file",
)
def test_a_refusal_names_its_cause(content, cause):
    with pytest.raises(DictionaryError, match=cause):
        entries(content)


def test_a_missing_file_is_named(tmp_path):
    with pytest.raises(DictionaryError, match=r"none\.tsv: No such file"):
        read_dictionary(tmp_path / "none.tsv", "en", "fr")


def test_unpacking_stops_at_the_limit(monkeypatch):
    monkeypatch.setattr(files, "MAX_DICTIONARY_BYTES", len(TSV.encode()))
    assert entries(gzip.compress(TSV.encode(), mtime=0)) == PAIRS
    with pytest.raises(DictionaryError, match="larger than the limit"):
        entries(gzip.compress(TSV.encode() + b"\n"))


def test_an_entity_never_brings_in_another_file(tmp_path):
    (other := tmp_path / "other.txt").write_text("private")
    text = TEI.replace('SYSTEM "freedict-P5.dtd"', f'[<!ENTITY other SYSTEM "{other.as_uri()}">]')
    assert entries(text.replace(">bac<", ">bac&other;<")) == PAIRS


@settings(derandomize=True, deadline=None, max_examples=300)
@given(st.lists(st.sampled_from([*'\t\n,;"<#(1é ', "a", " @ ", "en", "fr", "source", "target", "sep=", "\ufeff"])))
def test_any_text_is_read_or_refused(parts):
    with suppress(DictionaryError):
        assert all(word == word.strip() != "" for entry in entries("".join(parts)) for word in entry)
