"""Language codes, their names and their writing direction."""

import re

from ebooks.text.word_lists import word_list
from ebooks.translation import gettext

_NAMES = """
af Afrikaans, am Amharic, an Aragonese, ar Arabic, as Assamese, az Azerbaijani, ba Bashkir, be Belarusian,
bg Bulgarian, bn Bengali, bo Tibetan, br Breton, bs Bosnian, ca Catalan, cs Czech, cy Welsh, da Danish, de German,
dv Dhivehi, dz Dzongkha, el Greek, en English, eo Esperanto, es Spanish, et Estonian, eu Basque, fa Persian,
fi Finnish, fo Faroese, fr French, fy Frisian, ga Irish, gd Scottish Gaelic, gl Galician, grc Ancient Greek,
gu Gujarati, ha Hausa, he Hebrew, hi Hindi, hr Croatian, ht Haitian Creole, hu Hungarian, hy Armenian,
id Indonesian, ig Igbo, is Icelandic, it Italian, ja Japanese, jv Javanese, ka Georgian, kk Kazakh, km Khmer,
kn Kannada, ko Korean, ku Kurdish, ky Kyrgyz, la Latin, lb Luxembourgish, lg Ganda, ln Lingala, lo Lao,
lt Lithuanian, lv Latvian, mg Malagasy, mk Macedonian, ml Malayalam, mn Mongolian, mr Marathi, ms Malay,
mt Maltese, my Burmese, ne Nepali, nl Dutch, nn Norwegian Nynorsk, no Norwegian, oc Occitan, om Oromo, or Odia,
pa Punjabi, pl Polish, ps Pashto, pt Portuguese, qu Quechua, ro Romanian, ru Russian, rw Kinyarwanda, sa Sanskrit,
sd Sindhi, se Northern Sami, si Sinhala, sk Slovak, sl Slovenian, sn Shona, so Somali, sq Albanian, sr Serbian,
st Sotho, sv Swedish, sw Swahili, ta Tamil, te Telugu, tg Tajik, th Thai, tk Turkmen, tl Tagalog, tr Turkish,
tt Tatar, ug Uyghur, uk Ukrainian, ur Urdu, uz Uzbek, vi Vietnamese, vo Volapük, wa Walloon, xh Xhosa, yi Yiddish,
yo Yoruba, zh Chinese, zu Zulu
"""
LANGUAGES: dict[str, str] = dict(
    sorted(((code, name) for code, name in re.findall(r"(\w+) ([^,\n]+)", _NAMES)), key=lambda entry: entry[1])
)
UNKNOWN = "und"

_ALIASES = dict(
    pair.split(":")
    for pair in word_list(
        """ara:ar ary:ar arz:ar ces:cs chi:zh cmn:zh cze:cs dan:da deu:de dut:nl ell:el eng:en fin:fi fra:fr fre:fr
    ger:de gre:el hbo:he heb:he hin:hi hun:hu ita:it iw:he jpn:ja kor:ko lat:la nb:no nld:nl nor:no pol:pl
    por:pt rus:ru spa:es swe:sv tur:tr ukr:uk wuu:zh yue:zh zho:zh"""
    )
) | {name.lower(): code for code, name in LANGUAGES.items()}
_RIGHT_TO_LEFT = frozenset({"ar", "arc", "ckb", "dv", "fa", "he", "ps", "sd", "syr", "ug", "ur", "yi"})


def language_code(tag: str) -> str:
    """The code for "fr-CA", "FRE" or "French"; empty where the tag names no language."""
    tag = tag.strip().lower()
    code = _ALIASES.get(tag) or re.split("[-_]", tag)[0]
    code = _ALIASES.get(code, code)
    return code if re.fullmatch("[a-z]{2,3}", code) and code not in {UNKNOWN, "mul", "zxx"} else ""


def language_name(code: str) -> str:
    if name := LANGUAGES.get(language_code(code)):
        return gettext(name)
    return gettext("Unknown language") if code in {"", UNKNOWN} else code


def direction_of(language: str) -> str:
    return "rtl" if language_code(language) in _RIGHT_TO_LEFT else "ltr"
