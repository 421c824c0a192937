"""The layouts of MAC, Text+Berg and TransRead, with texts written for these tests."""

from dataclasses import replace

import pytest

from alignment import AlignmentError
from alignment.training.corpora import coverage_notes, find_gold
from alignment.training.gold import unrelated_texts
from enface.cli import main
from tests.alignment.invented import as_gold, invent

ENGLISH = ["The tide rose.", "We ran to the house.", "Nobody saw us.", "It was late.", "The lamp was out."]
FRENCH = ["La marée monta, et nous courûmes à la maison.", "Personne ne nous vit.", "Il était tard.", "Fin."]
CHINESE = ["潮水涨了，我们跑回了家。", "没有人看见我们。"]


def write(path, text):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text, encoding="utf-8")


def document(sentences, attributes=""):
    body = "".join(f'<p><s id="{number}">{text}</s></p>' for number, text in enumerate(sentences, 1))
    return f"<text {attributes}>{body}</text>"


def link_elements(*targets):
    return "".join(f"<link xtargets='{each}'/>" for each in targets)


def write_transread(root, *targets):
    folder = root / "dat" / "novels" / "Tide_EN-FR"
    write(folder / "Tide_en.xml", document(ENGLISH, "lang='en'"))
    write(folder / "Tide_fr.xml", document(FRENCH, "lang='fr'"))
    group = f"<linkGrp fromDoc='Tide_en.xml' toDoc='Tide_fr.xml' targType='s'>{link_elements(*targets)}</linkGrp>"
    write(folder / "Tide_sent_align_en-fr.xml", f"<cesAlign><linkList>{group}</linkList></cesAlign>")


def test_intertext_links_name_the_target_first_and_chapters_stay_apart(tmp_path):
    for part, chapter in (("dev", "001"), ("dev", "002"), ("test", "001")):
        folder, stem = tmp_path / part / "intertext", f"{part}-anno.{chapter}"
        write(folder / f"{stem}_zh.xml", document(CHINESE))
        write(folder / f"{stem}_en.xml", document(ENGLISH[:3], "lang='en'"))
        links = f"<linkGrp toDoc='{stem}_en.xml' fromDoc='{stem}_zh.xml'>{link_elements('1 2;1', '3;2')}</linkGrp>"
        write(folder / f"{stem}_zh.{chapter}_en.xml", links)
    golds = find_gold([tmp_path])
    assert [gold.set_name for gold in golds] == ["zh-en-dev", "zh-en-dev", "zh-en-test"]
    assert len({gold.name for gold in golds}) == 3
    assert (golds[0].source.sentences, golds[0].links) == (CHINESE, (((0,), (0, 1)), ((1,), (2,))))
    assert find_gold([tmp_path / "dev"]) == find_gold([tmp_path / "dev" / "intertext"]) == golds[:2]


def test_bleualign_files_are_found_among_others(tmp_path):
    folder = tmp_path / "bleualign_data"
    for name in ("dev", "test0"):
        write(folder / f"{name}.en", " \n".join(ENGLISH[:3]) + " \n")
        write(folder / f"{name}.fr", "\n".join(FRENCH[:2]))
        write(folder / f"{name}.enfr", "[0, 1]:[0]\n[2]:[1]\n")
    write(folder / "overlaps.en", "The tide rose.")
    write(tmp_path / "environment.yaml", "name: tide")
    dev, test = find_gold([tmp_path])
    assert (dev.set_name, test.set_name, test.name) == ("en-fr-dev", "en-fr-test", "test0")
    assert (dev.source.sentences, dev.links) == (ENGLISH[:3], (((0, 1), (0,)), ((2,), (1,))))
    assert find_gold([folder / "dev.enfr"]) == [dev]
    write(folder / "dev.enfr", "[7]:[0]\n")
    with pytest.raises(AlignmentError, match=r"dev\.enfr, line 1"):
        find_gold([tmp_path])


def test_texts_are_cut_to_the_part_that_the_links_cover(tmp_path):
    write_transread(tmp_path, "1 2;1", "3;2")
    [gold] = find_gold([tmp_path])
    assert (gold.source.sentences, gold.target.sentences) == (ENGLISH[:3], FRENCH[:2])
    assert gold.source.paragraph_starts == [0, 1, 2]
    assert "1 to 3 of 5 and target sentences 1 to 2 of 4" in coverage_notes([gold])[0]


def test_a_fully_linked_bitext_gets_no_note(tmp_path):
    write_transread(tmp_path, "1 2;1", "3;2", "4;3", "5;", ";4")
    assert coverage_notes(find_gold([tmp_path])) == []


def test_evaluate_scores_the_covered_part_and_numbers_predictions_as_the_files_do(tmp_path, capsys):
    write_transread(tmp_path, "3;2", "4;3")
    main(["evaluate", str(tmp_path), "--no-vectors", "--predictions", str(tmp_path / "out")])
    printed = capsys.readouterr()
    assert "link_f 100.0" in printed.out
    assert "3 to 4 of 5" in printed.err
    lines = (tmp_path / "out" / "en-fr" / "Tide_sent_align_en-fr.txt").read_text().splitlines()
    assert [line.rpartition(":")[0] for line in lines] == ["[2]:[1]", "[3]:[2]"]


def test_another_translation_of_a_book_is_not_unrelated_to_it():
    book, other = as_gold(invent(40), "first"), as_gold(invent(40, 1), "other")
    assert unrelated_texts(book, [book, replace(book, name="second"), other]) == [other.source, other.target]
