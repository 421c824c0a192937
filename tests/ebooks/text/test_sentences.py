import json

import pytest
import regex
from hypothesis import given, settings, strategies as st

from ebooks.text.sentences import sentence_spans
from ebooks.text.stops import STOPS
from tests.ebooks.builders import paragraphs, read, sentences
from tests.shared import SHARED, needs_shared

# "|" stands where a sentence ends.
CASES = [
    ("en", "“Where to?” Marta asked.| “North.”"),
    ("en", "“Wait!” I cried.| The ferry left."),
    ("en", "“Wait!”| Marta said nothing."),
    ("en", "“Wait!”| He ran to the quay."),
    ("en", "“So be it,” said I.| We went aboard at 6 p.m. on Monday."),
    ("en", "Oh! I forgot the key.| It hung at No. 2.| No.| Not there."),
    ("en", "She had a plan B.| The others had none."),
    ("en", "He waited . . . and waited.| Nobody came (not even Tom!) that day."),
    ("en", "It was late.|--Who knocks?"),
    ("en", "1. Pack the crates.| Leave."),
    ("fr", "Il y en a.| Beaucoup, selon MM. Roy et Blanc."),
    ("fr", "« Où ? » demanda-t-il.| « Là-bas. »| Ils partirent…| Enfin !"),
    ("de", "Es war im 19. Jahrhundert.| Sie zählte bis 12.| Dann schlief sie."),
    ("de", "Er schwieg.| »Geh!« rief sie.| ›Nein.‹"),
    ("sv", "”Vem där?” frågade hon.| ”Jag.”"),
    ("nl", "Het regende.| 't Was koud bij dhr. Smit."),
    ("it", "«Chi è?» chiese il sig. Neri.| Non so chi è.| Nessuno rispose."),
    ("pt", "— Quem é? — perguntou D. Maria.| Ninguém."),
    ("pl", "— Kto tam? — spytał ks. Jan.| Cisza."),
    ("hu", "Ott járt II. Lajos is.| Senki sem látta."),
    ("ru", "Это был я.| Дом стоял на ул. Мира, т. е. у реки."),
    ("he", '"לאן?" שאלה מרתה.| איש לא ענה.'),
    ("he", "הוא הלך אֶל הַיָּם.| היא נשארה."),
    ("ar", "وصلت السفينة صباحًا.| «إلى أين؟» سألت مرتا."),
    ("ur", "رات ہو گئی۔| کشتی چلی گئی۔"),
    ("hi", '"कहाँ?" मार्ता ने पूछा।| नाव चली गई।'),
    ("hy", "Նավը գնաց։| Նա մնաց։"),
    ("ka", "გემი წავიდა.| ის დარჩა."),
    ("am", "መርከቡ ሄደ።| እሷ ቀረች።"),
    ("ko", '"어디로 가요?" 하고 물었다.| 네.| 배가 떠났다.'),
    ("zh", '她说：“船开了． "|我们都走了．'),
    ("zh", "“去哪儿？”她问。|船开了！|票价３．５元。"),
    ("zh", "“去哪儿？”|他不知道。"),
    ("zh", '他说："走吧。"|她说："好。"'),
    ("zh", '船开了。|"等等！"|没人听见。'),
    ("ja", "「船が出る。」と言った。|ところが出なかった。"),
    ("ja", "「もう船が出ますよ」|「まだ早いでしょう」"),
    ("th", "เรือออกจากท่าตั้งแต่เช้ามืดและไม่มีใครถามว่าจะไปที่ไหน| เธอนับลังสองครั้ง"),
    ("en", "It left at dawn.[4]| Nobody waved.¹²| “It rained.”*| We stayed.(2)| It cleared.3| We left."),
    ("fr", "Il partit.[note 1]| « Déjà ?¹ »| Oui.†| Il pesait 3.5 Mo."),
    ("zh", "船开了。①|没有人挥手。[2]|“走吧。”〔3〕|他走了。"),
    ("grc", "τίς ἦλθεν;| ὁ ἀνήρ.| καὶ ἀπῆλθεν."),
    ("la", "navis e portu solvit.| quis in litore stabat?| puella cum C. Iulio manebat."),
    ("en", "It weighed approx. ten tons.| Nobody could lift it."),
    ("bn", "সে বাড়ি গেল৷| কেউ ছিল না।|তুমি কে?|আমি এ. কে. রায়।"),
    ("mr", "काल पी. एल. जोशी आले होते.| ते घरी गेले."),
    ("ta", "நேற்று கே. எஸ். ராமன் வந்தார்.| “வா.” என்றாள் அம்மா."),
    ("sa", "रामः वनं गच्छति ॥ १ ॥| सीता अपि गच्छति ॥ २ ॥"),
    ("ur", "رات ہو گئی۔|ایم۔ اے۔ خان چلے گئے۔"),
    ("ti", "ናብ ገዛ መጺኡ::| ኣይተዛረበን::"),
    ("my", "သူ လာသည်၊ ထိုင်သည်။|သူ ပြန်သည်။"),
    ("sat", "ᱟᱢ ᱪᱮᱫ ᱾| ᱤᱧ ᱥᱮᱱ ᱾"),
    ("hy", "Նա ասաց. Արամը գնաց․․․| Գիշեր էր:| Նա մնաց։"),
    ("id", "“Ke mana?” Sari bertanya.| Bpk. Hasan diam."),
    ("bn", "“কে ওখানে?” মা জিজ্ঞেস করলেন।| কেউ নেই।"),
    ("fi", "– Minne menet? Liisa kysyi.| Ovi sulkeutui."),
    ("la", "Navis solvit.| nemo eam vidit."),
    ("vi", "“Đi đâu?”| Trời mưa rất to."),
    ("ru", "Это было в 1812 г.| Зима пришла рано в г. Тверь и т. п.| Люди ждали."),
    ("tr", "O yıl 2. Dünya Savaşı bitti.| Yaşım 9.| Annem ağladı."),
    ("cs", "Bylo mu 15.| Matka plakala.| Vládl Karel IV.| Lidé mlčeli."),
    ("th", "พรุ่งนี้เรือจะออกไหมครับ| ผมอยากไปเกาะกับน้องชายของผมตั้งแต่เช้ามืด และจะกลับมาตอนเย็นก่อนฝนตก"),
    ("th", "“ไปไหน” แม่ถาม"),
    ("und", "Mwezi ulipanda.| Nani yuko?| Hakuna."),
]


@pytest.mark.parametrize(("language", "case"), CASES)
def test_splits_where_a_reader_would(language, case):
    text = case.replace("|", "")
    assert [text[a:b] for a, b in sentence_spans(text, language)] == [part.strip() for part in case.split("|")]


def test_every_sentence_terminal_of_unicode_is_a_stop():
    terminals = set(regex.findall(r"\p{Sentence_Terminal}", "".join(map(chr, range(0x20000)))))
    assert terminals - set(STOPS) == {"\u104a", "\u2024"}


def test_a_bar_is_a_danda_only_in_an_indian_script():
    assert sentences(read("ਉਹ ਘਰ ਗਿਆ | ਕੋਈ ਨਹੀਂ ਸੀ |", language="pa")) == ["ਉਹ ਘਰ ਗਿਆ |", "ਕੋਈ ਨਹੀਂ ਸੀ |"]
    assert sentences(read("Home | About | Help", language="en")) == ["Home | About | Help"]


def test_a_book_shows_its_own_abbreviations():
    lines = ["Ayer vino el Cmte. Rojas.", "Nadie vio al Cmte. Vidal.", "Luego el Cmte. Rojas se fue."]
    assert sentences(read("\n\n".join(lines), language="es")) == lines


def test_a_word_that_twice_ends_a_sentence_before_a_name_is_no_abbreviation():
    text = "He took the helm. Marta slept, and then Marta woke.\n\nShe took the helm. Marta steered."
    assert len(sentences(read(text, language="en"))) == 4


def test_a_book_shows_which_words_start_sentences():
    text = "Hiru ziren, gero zazpi. Gero isildu zen.\n\nPlana B. Gero joan zen J. Agirre."
    assert sentences(read(text, language="eu"))[2:] == ["Plana B.", "Gero joan zen J. Agirre."]


def test_a_book_shows_its_own_speech_verbs():
    lines = ["“Venu,” Petro flustris.", "“Ne,” ŝi flustris.", "“Kial?” Petro flustris.", "“Jen!”", "Petro foriris."]
    assert sentences(read("\n\n".join(lines[:3]) + "\n\n" + " ".join(lines[3:]), language="eo")) == lines


def test_wrapped_khmer_gets_no_space_inside_a_word():
    lines = ["ក្មេងរត់លេងនៅក្នុងសួនច្បារក្រោយផ្ទះរហូតដល់ព្រះ", "អាទិត្យលិច។"]
    assert sentences(read("\n".join(lines), language="km")) == ["".join(lines)]


@needs_shared
def test_every_shared_case_holds_from_file_to_sentences():
    cases = [json.loads(line) for line in (SHARED / "cases/sentences.jsonl").read_text().splitlines()]
    assert cases
    for case in cases:
        assert sentences(read(case["paragraph"], language=case["language"])) == case["sentences"]


PIECES = [*"aB1 .!?…;»«”“\"'()—。．」と天؟।", "Mr.", " The ", " said ", "\u202f", " I", "เรือ ", "[1]", "क", "|", "፡"]
texts = st.lists(st.sampled_from(PIECES), max_size=40).map("".join)
languages = st.sampled_from(["en", "fr", "de", "el", "zh", "ja", "he", "th", "hy", "und"])


@settings(derandomize=True, deadline=None, max_examples=400)
@given(texts | st.text(), languages)
def test_only_space_lies_between_sentences(text, language):
    text = text.strip()
    position = 0
    for start, end in sentence_spans(text, language):
        assert position <= start < end
        assert not text[position:start].strip()
        assert text[start:end] == text[start:end].strip()
        position = end
    assert position == len(text)


@settings(derandomize=True, deadline=None, max_examples=200)
@given(texts, languages)
def test_joining_a_paragraphs_sentences_gives_back_the_paragraph(text, language):
    paragraph = " ".join(filter(None, f"Well {text} end".split(" ")))
    assert paragraphs(read(paragraph, language=language)) == [paragraph]
