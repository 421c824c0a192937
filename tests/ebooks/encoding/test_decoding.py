import unicodedata

import pytest

from ebooks import (
    BookError,
    BookFile,
    decode_text,
    detect_language,
    direction_of,
    language_code,
    language_name,
    read_edition,
)
from ebooks.language.detection import obvious_language
from tests.ebooks.builders import PROSE, read, sentences

TEXTS = {
    "fr": "Le bac a quitté le quai très tôt. Où allait-il ? Ça, même la sœur aînée ne l’a jamais su, à ce qu’on dit.",
    "de": "Die Fähre verließ früh den Hafen. Über dem Fluß hörte man Möwen, und die Männer grüßten müde zurück.",
    "pl": "Prom odpłynął o świcie. Nikt nie spytał, dokąd płynie, więc żona wróciła późną nocą, śpiąc w łodzi.",
    "cs": "Přívoz odplul za svítání. Nikdo se nezeptal, kam míří, a žena ještě dlouho čekala u řeky na svůj člun.",
    "tr": "Vapur şafakta limandan ayrıldı. Kimse nereye gittiğini sormadı, çünkü yağmur bütün gece yağmıştı.",
    "ru": "Паром отошёл от пристани на рассвете. Никто не спросил, куда он идёт, и Марта снова пересчитала ящики.",
    "el": "Το πλοίο έφυγε από το λιμάνι την αυγή. Άλλος κανείς δεν ρώτησε πού πηγαίνει, και η Μάρτα μέτρησε τα κουτιά.",
    "he": "המעבורת יצאה מהנמל עם שחר. איש לא שאל לאן היא מפליגה, ומרתה ספרה את הארגזים פעמיים וכתבה את המספר.",
    "ar": "غادرت السفينة الميناء عند الفجر. لم يسأل أحد إلى أين تذهب، وعدت مرتا الصناديق مرتين وكتبت الرقم.",
    "ja": "渡し船は夜明けに港を出た。どこへ行くのかは誰も聞かなかったので、マルタは箱をもう一度数えていた。",
    "zh": "渡船在天亮的时候离开了港口。没有人问它要到哪里去，我也不知道他是不是在这一条船上。",
    "zh-Hant": "渡船在天亮的時候離開了港口。沒有人問它要到哪裡去，我也不知道他是不是在這一條船上。",
    "ko": "배는 새벽에 항구를 떠났다. 그 배가 어디로 가는지 아무도 묻지 않았고 마르타는 상자의 수를 다시 세었다.",
}
LEGACY = """fr:cp1252 de:latin-1 de:cp850 fr:mac-roman pl:cp1250 pl:iso8859-2 cs:cp1250 cs:iso8859-2 tr:cp1254 ru:cp1251
ru:koi8-r ru:cp866 ru:iso8859-5 el:cp1253 el:iso8859-7 he:cp1255 ar:cp1256 ja:shift_jis ja:euc_jp ja:iso2022_jp
zh:gb18030 zh-Hant:big5 ko:euc_kr"""


@pytest.mark.parametrize("case", LEGACY.split())
def test_legacy_encodings_give_the_clean_text(case):
    language, encoding = case.split(":")
    assert decode_text(TEXTS[language].encode(encoding), "book") == TEXTS[language]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "utf-32-le"])
@pytest.mark.parametrize("language", ["fr", "ru", "zh"])
def test_unicode_is_read_with_or_without_a_mark(language, encoding):
    text = TEXTS[language] + "\n"
    assert decode_text(text.encode(encoding), "book") == text


@pytest.mark.parametrize(
    ("declared", "actual"), [("utf-8", "cp1251"), ("iso-8859-1", "utf-8"), ("koi8-r", "cp1251"), ("zlib", "koi8-r")]
)
def test_a_wrong_declaration_is_overruled(declared, actual):
    content = f'<html><meta charset="{declared}"><p>{TEXTS["ru"]}</p>'.encode(actual)
    assert " ".join(sentences(read(content))) == TEXTS["ru"]


@pytest.mark.parametrize(
    "save",
    [
        lambda text: text.replace("\n", "\r\n").encode(),
        lambda text: text.replace("\n", "\r").encode(),
        lambda text: text.replace("\n", "\u2028").encode(),
        lambda text: unicodedata.normalize("NFD", text).encode(),
        lambda text: text.replace("le quai", "le\xa0quai").encode(),
        lambda text: text.encode().replace("î".encode(), b"\xee"),
        lambda text: text.encode().decode("cp1252").encode(),
        lambda text: text.encode() + b"\x1a",
    ],
    ids=["crlf", "cr", "separator", "decomposed", "no-break", "stray byte", "encoded twice", "end of file"],
)
def test_other_ways_to_save_give_the_same_book(save):
    text = f"{TEXTS['fr']}\n\n{TEXTS['fr']}\n"
    assert read(save(text), language="fr").chapters == read(text, language="fr").chapters


def test_an_unsure_guess_offers_previews_and_the_choice_is_obeyed():
    content = "A hajó elment, és ő várt.".encode("cp1250")
    choices = {choice.encoding: choice.preview for choice in read(content, language="hu").volumes[0].encoding_choices}
    assert choices["cp1250"] == "A hajó elment, és ő várt."
    assert choices["cp1252"] == "A hajó elment, és õ várt."
    chosen = read_edition([BookFile("book", content, "cp1250")], "hu")
    assert sentences(chosen) == ["A hajó elment, és ő várt."]
    assert chosen.volumes[0].encoding_choices == ()


def test_a_sure_guess_asks_nothing():
    assert read(TEXTS["ru"].encode("koi8-r"), language="ru").volumes[0].encoding_choices == ()


@pytest.mark.parametrize("encoding", ["klingon", "zlib", "idna", "utf-8", "a\0b"])
def test_an_impossible_choice_is_refused(encoding):
    with pytest.raises(BookError) as refusal:
        read_edition([BookFile("book", TEXTS["ru"].encode("cp1251"), encoding)])
    assert refusal.value.code == "encoding"


@pytest.mark.parametrize("language", TEXTS)
def test_language_is_detected(language):
    assert detect_language(TEXTS[language]) == language[:2]


def test_function_words_settle_only_a_language_that_has_them_all():
    assert obvious_language(f"{PROSE} But you know that his boat was not for sale with it, of course.") == "en"
    assert obvious_language("O barco saíu do porto e ela non dixo nada, mais a xente que o viu de lonxe calou.") == ""


def test_the_text_outweighs_a_declared_language_and_the_user_outweighs_both():
    content = f'<html lang="fr"><p>{PROSE}</p></html>'
    assert read(content).language == "en"
    assert read(content, language="pt-BR").language == "pt"
    assert read("12 345").language == "und"


def test_language_codes_names_and_directions():
    assert [language_code(tag) for tag in ("fr-CA", "GER", "Russian", "UND", "??")] == ["fr", "de", "ru", "", ""]
    assert (language_name("he"), direction_of("he"), direction_of("en")) == ("Hebrew", "rtl", "ltr")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("common", "rare", "encoding"),
    [
        ("Le bac a quitté le quai très tôt, à ce que dit la fée. ", "Son cœur battait.", "iso8859-15"),
        ("Le bac a quitté le quai très tôt, à ce que dit la fée. ", "Œuvre finie.", "iso8859-15"),
        ("Le bac a quitté le quai très tôt, à ce que dit la fée. ", "Il but 1½ litre, et ¼ de plus.", "cp1252"),
        ("Hän lähti yöllä kylästä, eikä kukaan nähnyt häntä. ", "Šakki ja tšekki.", "iso8859-15"),
        ("Řeka teče kolem lesa, děti běhají a vítr fouká. ", "Našel kožich.", "iso8859-2"),
        ("Řeka teče kolem lesa, děti běhají a vítr fouká. ", "Našel kožich.", "cp1250"),
        ("Łódka płynęła przez noc, a żona patrzyła na rzekę. ", "Wziął gąsior.", "iso8859-2"),
        ("Το πλοίο έφυγε από το λιμάνι την αυγή. ", "Άλλος δεν ήρθε.", "iso8859-7"),
        ("Το πλοίο έφυγε από το λιμάνι την αυγή. ", "Άλλος δεν ήρθε.", "cp1253"),
        ("Паром отошел от пристани на рассвете. ", "Он сказал: її немає.", "koi8-u"),
    ],
)
@pytest.mark.parametrize("lines_after", [0, 777])
def test_sister_code_pages_are_told_apart_by_a_single_line(common, rare, encoding, lines_after):
    text = f"{common}\n" * 5000 + f"{rare}\n" + f"{common}\n" * lines_after
    assert decode_text(text.encode(encoding), "book").splitlines()[5000] == rare


@pytest.mark.parametrize(
    "text",
    [
        "Umalís ang bangcâ, at hindî na nagbalíc ang pusò sa tabì ng ilog.",
        "Daeth y môr â'r tân i'r tre, a sgìl y ffòn.",
    ],
)
def test_a_declared_encoding_holds_for_an_alphabet_that_is_not_listed(text):
    content = f'<html><meta charset="iso-8859-1"><p>{text}</p>'.encode("latin-1")
    assert sentences(read(content, language="tl")) == [text]


def test_a_declared_western_encoding_is_overruled_by_a_better_alphabet():
    content = f'<html><meta charset="iso-8859-1"><p>{TEXTS["tr"]}</p>'.encode("cp1254")
    assert " ".join(sentences(read(content, language="tr"))) == TEXTS["tr"]
