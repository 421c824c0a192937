"""What each language adds to the default rules for splitting sentences."""

import re
from dataclasses import dataclass
from functools import cache

from ebooks.text.word_lists import word_set

# Abbreviations that precede a name and never end a sentence. The "" list applies to every language.
_TITLES = {
    "": "Mr Mrs Ms Messrs Dr St Ste Mme Mmes Mlle Mlles MM Mgr Prof Sr Sra Srta Capt Col Lt Sgt Rev Mons cf Cf vs viz",
    "en": "Gen Gov Hon Lieut Maj Mt Ft Pres Sen Rep Adm Cpl Pvt Supt Insp Fr Wm Chas Thos Geo Jas Mdlle e.g i.e",
    "fr": "M Me Pr Cie Mad Melle Vve",
    "de": "Hr Hrn Fr Frl Sr Se Ew bzw ca vgl Vgl sog geb gest hl Hl kgl Kgl ehem ggf evtl inkl bes Geh v z d u",
    "es": "D Da Dña Dn Dra Sres Sras Sto Sta Fr Excmo Ilmo Lic Ing Gral Avda",
    "it": "Sig sig Sigg Dott dott prof Avv avv Ing ing Cav cav Comm comm On Rag rag mons S SS",
    "pt": "D Dra Srs Sras Snr snr sr sra dr Exmo Exma Ex Sto Sta Profa Eng Av Pe S V",
    "ca": "Dra Mn Sta",
    "nl": "dhr Dhr mevr Mevr mej Mej mr dr drs ds Ds ir prof jhr Jhr bijv bv o.a d.w.z",
    "sv": "hr Hr fr dr prof t.ex bl.a s.k d.v.s dvs",
    "da": "hr Hr fr Fr frk Frk dr prof f.eks bl.a dvs Skt",
    "no": "hr Hr fr Fr frk Frk dr prof f.eks bl.a dvs",
    "fi": "hra Hra rva tri prof esim mm ns",
    "pl": "p P pp dr prof ks Ks św Św ul hr gen płk kpt inż mgr np tzw tj im",
    "cs": "p pí sl dr prof sv Sv ing Ing např tzv tj ul",
    "sk": "p dr prof sv Sv ing Ing napr tzv tj ul",
    "hu": "dr id ifj özv Özv gr br pl ún Szt",
    "ro": "dl Dl dna Dna dr prof Sf sf str",
    "tr": "Av Doç Sn Bn Yrd Hz",
    "ru": "ул им св Св кн Кн гр тов проф акад ген пер пос оз напр см ср т.е т.к",
    "uk": "п вул ім св Св кн проф тов напр див",
    "bg": "ул св Св проф гр напр",
    "el": "κ Κ κα Δρ Αγ αγ π.χ δηλ βλ",
    "he": "פרופ גב עמ",
    "be": "вул ім св праф тав напр гл",
    "sr": "др проф св Св ул нпр тзв тј гђа dr prof sv Sv ul npr tzv tj gđa",
    "mk": "д-р проф св Св ул пр",
    "hr": "dr prof sv Sv ul npr tzv tj gđa gosp",
    "bs": "dr prof sv Sv ul npr tzv tj gđa gosp",
    "sl": "dr prof sv Sv ul npr ga gdč",
    "lt": "dr prof šv Šv gerb kun pvz",
    "lv": "dr prof sv Sv piem",
    "et": "hr Hr pr Pr prl dr prof nn nt",
    "is": "hr Hr sr dr frk t.d þ.e",
    "vi": "TP Tp GS PGS TS ThS BS KS LS TT TX Q P Ô",
    "id": "Bpk Tn Ny Nn Sdr Sdri Drs Dra Ir Hj Jl Yth dr Kec Kab",
    "ms": "En Pn Tn Hj Hjh Jln Sdr",
    "tl": "Gng Bb Dra Gat Sto Sta Atty Hen Kgg",
    "sw": "Bw Bi Dkt Mh Mt",
    "eo": "s-ro d-ro prof ekz t.e",
    "la": "Cn Sp Ti Sex Ser App Kal Non",
    "ka": "ქ წმ პროფ",
    "kk": "проф акад",
}
# Abbreviations that do not end a sentence when a number follows.
_BEFORE_NUMBERS = """no nos nr n° nº num núm p pp pag pág pg vol vols ch chap cap kap fig art sec sect bd op ed t liv
fol jan feb mar apr aug sep sept oct nov dec ca approx str стр гл рис ст σελ"""

# Words that show that a new sentence starts, even after an initial or an ordinal number.
_STARTERS = {
    "en": "The He She It They We You But And Then This That There When What If In As So His Her My Yet Now How Why",
    "fr": "Il Elle Ils Elles Je Nous Vous On Mais Et Puis Ce Cette Les Un Une Quand Alors Dans Si En",
    "de": """Der Die Das Er Sie Es Ich Wir Du Aber Und Dann Da Ein Eine Als Wenn Doch In Im Am Man So Nun Was Wie
        Niemand Alle Danach Jetzt Auch Dort Hier Nach Mit Wer Sein Seine Mein Meine""",
    "es": "El Ella Los Las Pero Un Una Cuando Entonces En No Se Yo Era Es Por Luego Después Nadie Todos Él",
    "it": "Il Lei Lui Ma Un Una Quando Allora In Non Si Io Era Poi Gli",
    "pt": "Ele Ela Os As Mas Um Uma Quando Então Em Não Eu Era",
    "nl": "Het Hij Zij Ze Ik Wij We Maar En Toen Een Dat Er",
    "sv": "Han Hon Det Den Jag Vi Men Och När Då",
    "da": "Han Hun Det Den Jeg Vi Men Og Da Så",
    "no": "Han Hun Det Den Jeg Vi Men Og Da Så",
    "pl": "On Ona To Ale Nie Potem Gdy Na Był Była",
    "cs": "On Ona To Ale Pak Když Na Byl Byla Potom Nikdo",
    "hu": "Az De És Ez Nem Aztán Egy",
    "tr": "O Ben Sen Biz Bu Ama Sonra Fakat Ve Herkes",
    "uk": "Він Вона Вони Воно Ми Ви Ти Але Це Коли Потім На Не Що Як Там Тоді",
    "bg": "Той Тя Те Ние Но Това Когато После След На Не Тогава",
    "el": "Το Οι Τα Αυτός Αυτή Αλλά Και Όταν Μετά Τότε Δεν",
    "fi": "Hän Se Mutta Ja Minä Kun Sitten",
    "ru": "Он Она Они Оно Мы Вы Ты Но Это Когда Потом На Не Что Как Все Там Тогда",
}
# Single letters that are words, not initials, so a full stop after them ends the sentence.
_ONE_LETTER_WORDS = {
    "fr": "ay",
    "es": "oé",
    "it": "èé",
    "pt": "éoaó",
    "ru": "яаб",
    "uk": "яє",
    "bg": "ея",
    "hu": "ő",
    "tr": "o",
    "nl": "u",
    "sv": "iöå",
    "da": "iøå",
    "no": "iå",
}
# These write ordinal numbers with a full stop: "der 3. Mai".
_LANGUAGES_WITH_ORDINAL_STOP = word_set("bs cs da de et fi fo hr hu is lv nn no pl sk sl sr tr")

_ENGLISH_SPEECH = """said|says|asked|asks|cried|cries|replied|answered|exclaimed|shouted|whispered|murmured|muttered
|repeated|added|continued|demanded|inquired|enquired|called|screamed|thought|began|interrupted|remarked|yelled|gasped
|snapped|returned|retorted|pleaded|went[ ]on|roared|stammered|observed|insisted|protested|queried|wondered|echoed"""
# Speech tags ("Marta said") that do not start in lowercase: a name comes first, or the script has no case.
_ATTRIBUTIONS = {
    "en": rf"""(?!(?:He|She|It|They|We|You|The|Nobody|None|Nothing|Then|And|But|So|This|That|Who|Someone)\b)
        (?:(?:Mr|Mrs|Ms|Dr|M)\.[ ])?(?:[A-Z][\w’'-]*[ ]){{1,3}}(?:\w+ly[ ])?(?:{_ENGLISH_SPEECH})\b
        (?![ ](?:nothing|no|not|that|of|for|the|a)\b)(?![^.!?“‘"]{{0,40}}:)""",
    "zh": r"""[^。！？．“”「」：:，]{1,12}(?<![知难難味街小理梦夢听聽])
        (?:[说說问問道喊叫答嚷想][着著]?(?:[。．]|$)|[说說问問]，[“「])""",
    "ja": r"と(?!ころ|にかく|もかく|うとう|ても|きどき|たん)|って|など|なんて|[をがはのも]、",
    "ko": r"(?:이?라고|하고|하며|이?라며|이?라는|하는|하면서)\s|(?:\S+\s){1,3}(?:말했|물었|외쳤|대답했|소리쳤)다",
    "he": r"(?:[—–-]\s?)?ו?(?:אמר|שאל|ענ|קרא|צעק|לחש|השיב|הוסיף|הוסיפ|השב)(?:ה|תי|ו|תה|יתי)?\b",
    "ar": r"(?:قال|سأل|صاح|أجاب|همس|صرخ|قل)(?:ت|ها|ه|ني|ته|تها)?\b(?![^.؟!]{0,40}:)",
    "fa": r"(?:\S+\s){0,2}(?:گفت|پرسید)م?[.،]",
    "ta": r"என்ற|என\s|எனக்\s|என்கிற",
    "te": r"అని|అన్నా|అంటూ|అంది|అన్నది",
    "kn": r"ಎಂದ|ಅಂತ\s|ಎನ್ನು",
    "ml": r"എന്ന്|എന്നു|(?:\S+\s){1,3}(?:ചോദിച്ചു|പറഞ്ഞു)[.,]",
    "my": r"ဟု|လို့",
}
# In these languages a tag is a short clause that ends with its verb: "माँ ने पूछा।".
_FINAL_SPEECH_VERBS = {
    "hi": "कहा पूछा बोला बोली बोले चिल्लाया चिल्लाई पुकारा",
    "mr": "म्हणाला म्हणाली म्हणाले विचारले विचारलं ओरडला ओरडली",
    "ne": "भने भनिन् भन्यो सोधे सोधिन् सोध्यो सोधी",
    "bn": "বলল বললেন বললে বললাম করল করলেন শুধাল",
    "gu": "કહ્યું પૂછ્યું બોલ્યો બોલી બોલ્યા",
    "pa": "ਕਿਹਾ ਪੁੱਛਿਆ ਬੋਲਿਆ ਬੋਲੀ",
    "ur": "کہا پوچھا بولا بولی بولے",
    "si": "ඇසුවා ඇහුවා කීවා කිව්වා ඇසීය කීය ඇසුවාය කීවාය",
    "am": "አለ አለች አሉ አለው አላት አለችው ጠየቀ ጠየቀች ጠየቀው ጠየቃት ጠየቀችው",
    "tr": "sordu dedi bağırdı seslendi fısıldadı",
}
# In these the speaker's name comes first, and a few words may follow the verb: "Lan hỏi nhỏ."
_SPEECH_VERBS_AFTER_NAME = {
    "vi": "hỏi nói đáp kêu hét bảo reo thét quát gọi thốt thì\\sthầm trả\\slời la",
    "id": "bertanya berkata berteriak menjawab berseru berbisik menyahut",
    "ms": "bertanya berkata menjerit menjawab berseru berbisik menyahut",
    "fi": "kysyi kysyy sanoi sanoo huusi huudahti vastasi kuiskasi tiedusteli ihmetteli",
    "et": "küsis ütles hüüdis vastas sosistas",
    "eo": "demandis diris kriis respondis",
    "sw": r"a(?:li|ka)(?:m|mw|wa|ni)?(?:uliza|sema|jibu|ambia|ita)",
}
_ATTRIBUTIONS |= {
    language: rf"(?:[^\s.!?।۔።“\"]+\s){{0,4}}(?:{'|'.join(verbs.split())})\s?[।۔።፡|.,،]"
    for language, verbs in _FINAL_SPEECH_VERBS.items()
} | {
    language: rf"""(?:[-–—]\s)?(?:\w+\s){{1,3}}(?:{"|".join(verbs.split())})(?:\s\w+){{0,3}}[.,]"""
    for language, verbs in _SPEECH_VERBS_AFTER_NAME.items()
}
_ATTRIBUTIONS["ka"] = r"(?:[-–—]\s)?(?:ი?ჰ?კითხა|თქვა|უთხრა|უპასუხა|მიუგო|დაიყვირა|წამოიძახა)\b"


@dataclass(frozen=True, slots=True)
class Rules:
    titles: frozenset[str]
    before_numbers: frozenset[str]
    starters: frozenset[str]
    one_letter_words: str
    ordinal_stop: bool
    capital_nouns: bool
    tag_after_full_stop: bool
    attribution: re.Pattern[str] | None


@cache
def rules_for(language: str) -> Rules:
    attribution = _ATTRIBUTIONS.get(language)
    return Rules(
        titles=frozenset(f"{_TITLES['']} {_TITLES.get(language, '')}".split()),
        before_numbers=frozenset(_BEFORE_NUMBERS.split()),
        starters=frozenset(_STARTERS.get(language, "").split()),
        one_letter_words=_ONE_LETTER_WORDS.get(language, ""),
        ordinal_stop=language in _LANGUAGES_WITH_ORDINAL_STOP,
        capital_nouns=language in {"de", "lb"},
        tag_after_full_stop=language in {"ko", "ta", "te", "kn", "ml", "mr", "gu", "si"},
        attribution=re.compile(attribution, re.VERBOSE) if attribution else None,
    )
