import pytest
from hypothesis import given, settings, strategies as st

from ebooks import BookError, BookFile, limits
from ebooks.aligned.book import read_aligned
from ebooks.aligned.lines import read_lines
from tests.ebooks.exports.books import paired, story, written

PAIRS = [("It rained, and we stayed in.", "Il pleuvait, et nous restâmes."), ("Nobody came.", "Personne ne vint.")]
TABLE = "".join(f"{source}\t{target}\n" for source, target in PAIRS)


def read(content, name="pairs.tsv", *languages):
    return read_aligned(BookFile(name, content.encode() if isinstance(content, str) else content), *languages)


def pairs_of(book):
    return [(source, target) for _, source, target in book.lines()]


def tmx(*units, source="en"):
    body = "".join(
        "<tu>" + "".join(f'<tuv xml:lang="{tag}"><seg>{text}</seg></tuv>' for tag, text in unit) + "</tu>"
        for unit in units
    )
    return f'<?xml version="1.0"?><tmx version="1.4"><header srclang="{source}"/><body>{body}</body></tmx>'


@pytest.mark.parametrize("name", ["tmx", "tsv", "csv"])
def test_an_export_comes_back_with_its_pairs_and_confidences(name):
    book = story()
    back = read(written(book, name, nulls=True), f"book.{name}", "en", "fr")
    assert pairs_of(back) == [(" ".join(source.split()), target) for source, target in pairs_of(book)]
    assert [link.confidence for link in back.links] == [link.confidence for link in book.links]
    assert (len(back.links[2].source), len(back.links[2].target)) == (2, 1)


def test_tmx_gives_the_title_author_and_languages():
    back = read(written(story(("de", "he")), "tmx"), "x.tmx")
    assert (back.title, back.author) == ("Salt & <Rope>", "A. Writer")
    assert (back.source.language, back.target.language) == ("de", "he")


CELL = st.text("ab'\"=-,; 1.", max_size=8).map(lambda text: " ".join(text.split()))


@settings(derandomize=True, deadline=None)
@given(st.lists(st.tuples(CELL, CELL).filter(any), max_size=4), st.sampled_from(["tsv", "csv", "tmx"]))
def test_any_punctuation_survives_the_round_trip(pairs, name):
    pairs = [*pairs, PAIRS[1]]
    assert pairs_of(read(written(paired(pairs), name, nulls=True), f"x.{name}", "en", "fr")) == pairs


@pytest.mark.parametrize(
    "content",
    [
        TABLE,
        TABLE.rstrip(),
        TABLE.replace("\n", "\r\n").encode("utf-16"),
        TABLE.replace("\n", "\r").encode("utf-8-sig"),
        TABLE.replace("\n", "\t\t\n\n"),
        TABLE.replace("\n", "\t-0.3\n"),
        "English\tFrench\n" + TABLE,
        "My pairs\n\nSource\tTarget\n" + TABLE,
        "id\ttranslation\toriginal\n" + "".join(f"{n}\t{b}\t{a}\n" for n, (a, b) in enumerate(PAIRS)),
        '"It rained, and we stayed in."\t"Il pleuvait, et nous restâmes."\nNobody came.\tPersonne ne vint.\n',
        '"It rained,\nand we stayed in."\t"Il pleuvait, et nous restâmes."\n"Nobody came."\t"Personne ne vint."\n',
        TABLE.replace("\t", ";"),
        "sep=|\n" + TABLE.replace("\t", "|"),
    ],
)
def test_a_table_is_read_however_it_was_saved(content):
    book = read(content)
    assert pairs_of(book) == PAIRS
    assert (book.source.language, book.target.language) == ("en", "fr")


@pytest.mark.parametrize(
    "pairs",
    [
        [('"Yes."', '"Oui."'), PAIRS[1]],
        [('"Stay here.', "— Reste ici."), ('I will be back."', "Je reviens."), PAIRS[1]],
        [('"Yes," he said.', "— Oui, dit-il.")],
    ],
)
def test_dialogue_in_an_unquoted_table_keeps_its_quotation_marks(pairs):
    assert pairs_of(read("".join(f"{source}\t{target}\n" for source, target in pairs))) == pairs


@pytest.mark.parametrize(("cell", "confidence"), [("0,25", 0.25), ("25%", 0.25), ("", 1)])
def test_confidence_is_read_as_spreadsheets_write_it(cell, confidence):
    assert read(f"source\ttarget\tconfidence\nOne.\tUn.\t{cell}\n").links[0].confidence == confidence


def test_tmx_drops_formatting_codes_and_follows_the_declared_source():
    marked = 'A <bpt i="1">&lt;b></bpt><hi>bold</hi><ept i="1">&lt;/b></ept> move.<ph>{1}</ph>'
    content = tmx([("FR-fr", "Un coup hardi."), ("en-GB", marked)], [("en-US", "Alone.")], source="en-GB")
    assert pairs_of(read(content.encode("utf-16"))) == [("A bold move.", "Un coup hardi."), ("Alone.", "")]


@pytest.mark.parametrize("tags", [("en-GB", "en-US"), ("und", "und")])
def test_tmx_may_hold_one_language_twice(tags):
    assert pairs_of(read(tmx([(tags[0], "Colour."), (tags[1], "Color.")], source=tags[0]))) == [("Colour.", "Color.")]


def test_two_of_several_languages_are_chosen():
    content = tmx([("en", "One."), ("fr", "Un."), ("de", "Eins.")])
    assert pairs_of(read(content, "x.tmx", "", "de")) == [("One.", "Eins.")]
    assert pairs_of(read(content, "x.tmx", "de", "fr")) == [("Eins.", "Un.")]
    with pytest.raises(BookError, match="en, fr, de"):
        read(content)
    with pytest.raises(BookError, match="no text in it"):
        read(content, "x.tmx", "en", "it")


def test_tmx_entities_are_not_expanded(tmp_path):
    (secret := tmp_path / "secret").write_text("hidden")
    doctype = f'<!DOCTYPE tmx [<!ENTITY e SYSTEM "{secret.as_uri()}">]><tmx'
    content = tmx([("en", "A &e; B."), ("fr", "Un.")]).replace("<tmx", doctype)
    assert pairs_of(read(content)) == [("A &e; B.", "Un.")]


@pytest.mark.parametrize(
    ("content", "code", "cause"),
    [
        ("", "no_text", "no text for the original"),
        ("One.\t\nTwo.\t\n", "no_text", "no text for the translation"),
        (TABLE + "A line of prose.\n", "bad_table", "line 3 has too few columns"),
        ("target\tconfidence\nUn.\t0.5\n", "bad_table", 'line 1 names no "source" column'),
        ("1\tOne.\tUn.\n", "bad_table", "line 1 has text in more than 2 columns"),
        ("source\ttarget\tconfidence\nOne.\tUn.\thigh\n", "bad_confidence", "line 2 has the confidence 'high'"),
        ("source\ttarget\tconfidence\nOne.\tUn.\tnan\n", "bad_confidence", "line 2"),
        (tmx([("en", "One."), ("fr", "Un.")])[:-20], "damaged", "not well-formed"),
        (tmx([("en", "One.")]), "no_text", "translation"),
        (tmx(), "no_text", "original"),
        ("<?xml version='1.0'?><html/>", "unknown_format", "not TMX"),
        (b"PK\3\4spreadsheet", "unknown_format", "Save a spreadsheet as TSV"),
    ],
)
def test_a_bad_file_is_refused_with_its_name_and_the_cause(content, code, cause):
    with pytest.raises(BookError, match=f"^pairs.tsv: .*{cause}") as refusal:
        read(content)
    assert refusal.value.code == code


def test_an_import_is_held_to_the_limit_on_sentences(monkeypatch):
    monkeypatch.setattr(limits, "MAX_SENTENCES", 2)
    assert len(read(TABLE).links) == 2
    with pytest.raises(BookError, match="limit of 2 sentences"):
        read(TABLE.replace("came.", "came. We slept."))


def test_lines_are_taken_as_they_are():
    content = "\ufeffOne. Two.\r\n\r\n  a\x0cb\u2028c \r\nlast".encode()
    document = read_lines([BookFile("a.txt", content), BookFile("b.txt", b"more\n")], "en")
    assert [sentence.text for sentence in document.sentences()] == ["One. Two.", "", "  a\x0cb\u2028c ", "last", "more"]
