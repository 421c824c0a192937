import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ebooks.text.sentences import sentence_spans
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
    ("zh", "“去哪儿？”她问。|船开了！|票价３．５元。"),
    ("zh", "“去哪儿？”|他不知道。"),
    ("zh", '他说："走吧。"|她说："好。"'),
    ("zh", '船开了。|"等等！"|没人听见。'),
    ("ja", "「船が出る。」と言った。|ところが出なかった。"),
    ("ja", "「もう船が出ますよ」|「まだ早いでしょう」"),
    ("th", "เรือออกจากท่าตั้งแต่เช้ามืดและไม่มีใครถามว่าจะไปที่ไหน| เธอนับลังสองครั้ง"),
    ("und", "Mwezi ulipanda.| Nani yuko?| Hakuna."),
]


@pytest.mark.parametrize(("language", "case"), CASES)
def test_splits_where_a_reader_would(language, case):
    text = case.replace("|", "")
    assert [text[a:b] for a, b in sentence_spans(text, language)] == [part.strip() for part in case.split("|")]


@needs_shared
def test_every_shared_case_holds_from_file_to_sentences():
    cases = [json.loads(line) for line in (SHARED / "cases/sentences.jsonl").read_text().splitlines()]
    assert cases
    for case in cases:
        assert sentences(read(case["paragraph"], language=case["language"])) == case["sentences"]


PIECES = [*"aB1 .!?…;»«”“\"'()—。．」と天؟।", "Mr.", " The ", " said ", "\u202f", " I", "เรือ "]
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
