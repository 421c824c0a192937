import pytest

from ebooks.text.labels import read_label
from tests.ebooks.builders import PROSE, read, titles

LABELS = """Chapter Twenty-One 21|CHAPTER THE FORTY-SECOND 42|Chapter One Hundred and Twelve 112|The Last Chapter 0
|Chapitre soixante et onze 71|Seconde partie 2|Chapitre quatre-vingt-dix-neuvième 99|Dreiundzwanzigstes Kapitel 23
|Eilftes Capitel 11|Siebentes Buch 7|Capítulo decimotercero 13|CAPITULO VEINTIDOS 22|Capítulo vigésimo primero 21
|Capítulo dezessete 17|Capitolo decimoquarto 14|Capitolo ventitreesimo 23|Capitolul al doisprezecelea 12
|Partea a doua 2|Capitolul întâi 1|Hoofdstuk drieëntwintig 23|Tjugoförsta kapitlet 21|Ellevte kapitel 11
|Kahdestoista luku 12|Tizenharmadik fejezet 13|ON İKİNCİ BÖLÜM 12|Rozdział dwudziesty trzeci 23|Kapitola sedmnáctá 17
|Rozdział pięćdziesiąty 50|Глава сорок четвертая 44|Розділ дванадцятий 12|Розділ двадцять п’ятий 25|Глава единадесета 11
|ΚΕΦΑΛΑΙΟ ΕΝΔΕΚΑΤΟ 11|Κεφάλαιον πέμπτον 5|פרק שנים עשר 12|الفصل الثالث عشر 13|فصل دوازدهم 12|ग्यारहवाँ अध्याय 11
|अध्याय पाँच 5|Chương mười hai 12|Chương thứ nhất 1|Bab Kedua Belas 12|บทที่สิบสอง 12|บทที่ ๑๒ 12|Ĉapitro dek tria 13
|CAPUT TERTIUM DECIMUM 13|Liber vicesimus primus 21|Գլուխ հինգերորդ 5|თავი მესამე 3|Dvanaesto poglavlje 12
|Dvyliktas skyrius 12|তৃতীয় পরিচ্ছেদ 3|第两百零三章 203|第1024章雨 1024|正文 第壹章 雨 1|【第十二章】雨 12|제십이장 12
|Chapter 1204 1204|Sura ya Tatu 3|Annet kapittel 2"""


@pytest.mark.parametrize("case", [case.strip() for case in LABELS.split("|")])
def test_a_label_gives_its_number(case):
    text, _, number = case.rpartition(" ")
    label = read_label(text)
    assert label and label.number == int(number)


@pytest.mark.parametrize(
    "text", ["Part of me.", "Book tickets", "Act sensibly.", "第二回合开始", "第一章写完了。", "Band 1914"]
)
def test_prose_is_no_label(text):
    assert read_label(text) is None


def book(headings, prose=PROSE):
    return read("".join(f"{heading}\n\n{prose}\n\n{prose}\n\n{prose}\n\n{prose}\n\n" for heading in headings))


@pytest.mark.parametrize(
    "headings",
    [
        ["Nineteen", "Twenty", "Twenty-one"],
        ["The First Night", "The Second Night", "The Third Night"],
        ["Chapter One The Quay", "Chapter Two A Storm", "Chapter Three Home"],
        ["Lehen kapitulua", "Bigarren kapitulua", "Hirugarren kapitulua"],
        ["Chapter Eleven", "Chapter Twelfe", "Chapter Thirteen"],
    ],
)
def test_a_series_shows_chapters_that_no_single_line_would(headings):
    assert titles(book(headings)) == headings


def test_counting_aloud_makes_no_chapters():
    assert titles(read(f"{PROSE}\n\nOne.\n\nTwo.\n\nThree.\n\n{PROSE}")) == []


def test_web_novel_titles_need_no_space_but_must_count_upwards():
    prose = ("　　" + "渡船在黎明时离开了码头，岸上没有一个人挥手。" * 4 + "\n") * 4
    headings = ["楔子 旧梦", "第1章渡口", "第2章风来了，雨也来了！", "第3章：灯塔", "番外一 归来"]
    text = "".join(f"{heading}\n{prose}" for heading in headings) + f"　　第九回他没有来\n{prose}"
    assert titles(read(text)) == headings
