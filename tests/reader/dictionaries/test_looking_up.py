import gzip
import io
import os
import zipfile
from pathlib import Path

import pytest

from reader.dictionaries.models import Dictionary
from reader.dictionaries.queries import definitions, dictionary_for
from reader.dictionaries.services import add_dictionary
from reader.errors import Refused
from tests.alignment.dictionaries.test_reading import TEI, dictd

pytestmark = pytest.mark.django_db
FREEDICT = Path("/usr/share/dictd")


def entries(word, language="en", preferred="fr"):
    found = definitions([word], language, preferred)
    return [(each.headword, each.pronunciation, each.part_of_speech, each.senses) for each in found]


def stardict(articles, types="h", synonyms=b""):
    index = body = b""
    for word, article in articles.items():
        index += word.encode() + b"\0" + len(body).to_bytes(4) + len(article).to_bytes(4)
        body += article
    description = f"StarDict's dict ifo file\nversion=2.4.2\nsametypesequence={types}\n".encode()
    return {"d.ifo": description, "d.idx": index, "d.dict.dz": gzip.compress(body), "d.syn": synonyms}


def test_a_freedict_entry_has_its_senses_pronunciation_and_part_of_speech():
    add_dictionary(dictd(), "fr", "en")
    assert entries("Ferry") == [("ferry", "ˈfɛɹi", "n", ["bac, traversier [Can.] — a boat"])]
    assert entries("lamp")[0][3] == ["lampe — a light — an eye", "réverbère — street light"]
    assert entries("key") == [("quay", "kiː", "noun", ["quai"])]
    assert entries("quai", "fr", "en") == [("quai", "", "", ["quay, key"])]


def test_a_tei_entry_leaves_out_its_examples():
    add_dictionary({"words.tei": TEI.encode()}, "en", "fr")
    assert entries("ferry") + entries("island") == [("ferry", "feri", "", ["bac"]), ("island", "", "", ["île"])]


@pytest.mark.slow
@pytest.mark.skipif(
    not (FREEDICT / "freedict-fra-eng.index").exists() and os.environ.get("CI") != "true",
    reason="needs Debian's dict-freedict-fra-eng",
)
def test_debians_freedict_package_is_read():
    add_dictionary({path.name: path.read_bytes() for path in FREEDICT.glob("freedict-fra-eng.*")}, "fr", "en")
    [(_, pronunciation, part_of_speech, senses)] = entries("maison", "fr", "en")
    assert pronunciation.startswith("m") and part_of_speech.startswith("n") and "house" in senses


def test_stardict_markup_becomes_text_and_synonyms_lead_to_their_entry():
    article = b"<script>alert(1)</script><ol><li>bac &amp; <i>passeur</i><li onclick=x>&lt;b&gt;navette</ol><img src=x>"
    files = stardict({"boat": b"bateau", "ferry": article}, synonyms=b"ferries\0" + (1).to_bytes(4))
    with zipfile.ZipFile(packed := io.BytesIO(), "w") as archive:
        for name, content in files.items():
            archive.writestr(f"folder/{name}", content)
    add_dictionary({"d.zip": packed.getvalue()}, "en", "fr")
    assert entries("ferries") == [("ferry", "", "", ["bac & passeur", "<b>navette"])]
    assert ("boat", "bateau") in dictionary_for("en", "fr").entries


@pytest.mark.parametrize(
    ("types", "article"), [("tm", b"feri\x001. bac\n2. navette"), ("", b"tferi\0W\0\0\0\2abxbac\nnavette\0")]
)
def test_stardict_fields_are_told_apart(types, article):
    add_dictionary(stardict({"ferry": article}, types), "en", "fr")
    assert entries("ferry") == [("ferry", "feri", "", ["bac", "navette"])]


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"d.idx": None}, "d.idx must come with it"),
        ({"d.ifo": None}, "part of a StarDict"),
        ({"d.ifo": b"other"}, "not a StarDict"),
        ({"d.idx": b"ferry\0\0"}, "cut short"),
        ({"d.dict.dz": b""}, "past the end"),
    ],
)
def test_a_broken_stardict_is_refused_with_its_cause(change, cause):
    files = {name: content for name, content in (stardict({"ferry": b"bac"}) | change).items() if content is not None}
    with pytest.raises(Refused, match=cause):
        add_dictionary(files, "en", "fr")


def test_a_monolingual_dictionary_follows_the_bilingual_one_and_stays_out_of_aligning():
    add_dictionary({"own.tsv": b"ferry\ta boat that carries people across water\n"}, "en", "en")
    add_dictionary({"both.tsv": b"ferry\tbac\n"}, "en", "fr")
    assert [senses for *_, senses in entries("ferry")] == [["bac"], ["a boat that carries people across water"]]
    assert dictionary_for("en", "en") is None


def test_a_dictionary_stored_with_only_its_pairs_gets_its_entries_when_added_again():
    add_dictionary(dictd(), "en", "fr")
    Dictionary.objects.update(headword_language="")
    add_dictionary(dictd(), "en", "fr")
    assert (Dictionary.objects.get().headword_language, len(entries("ferry"))) == ("en", 1)
