"""The words that name a chapter or a part, in each language."""

# For each language: its words for "chapter"; for other units of that rank; for the larger units.
_KEYWORDS_BY_LANGUAGE = {
    "en": "chapter chap; canto stave letter; part book volume act",
    "fr": "chapitre chap; chant lettre; partie livre tome volume acte",
    "de": "kapitel capitel kap hauptstück; gesang brief; teil theil buch band akt aufzug",
    "es": "capítulo capitulo; cap canto carta; parte libro tomo volumen acto",
    "pt": "capítulo capitulo; canto carta; parte livro tomo volume acto ato",
    "it": "capitolo; canto lettera; parte libro tomo volume atto",
    "ca": "capítol; ; part llibre",
    "ro": "capitolul capitol; ; partea cartea volumul",
    "la": "caput capitulum; ; liber pars",
    "nl": "hoofdstuk; brief; deel boek",
    "af": "hoofstuk; ; deel boek",
    "sv": "kapitel kapitlet; ; del delen bok boken akt",
    "da": "kapitel; ; del bog akt",
    "no": "kapittel kapitel; ; del bok akt",
    "is": "kafli kapítuli; ; hluti",
    "fi": "luku; ; osa kirja",
    "et": "peatükk; ; osa",
    "hu": "fejezet; ; rész könyv",
    "lt": "skyrius; ; dalis",
    "lv": "nodaļa; ; daļa",
    "pl": "rozdział; ; część księga tom akt",
    "cs": "kapitola; ; část díl kniha",
    "sk": "kapitola; ; časť diel kniha",
    "sl": "poglavje; ; del knjiga",
    "hr": "poglavlje; glava; dio knjiga",
    "sr": "поглавље poglavlje глава; glava; део deo књига",
    "ru": "глава; письмо песнь; часть книга том",
    "uk": "розділ глава; ; частина книга том",
    "be": "раздзел глава; ; частка кніга",
    "bg": "глава; ; част книга том",
    "mk": "глава поглавје; ; дел",
    "kk": "тарау; ; бөлім",
    "el": "κεφάλαιο κεφαλαιο κεφάλαιον κεφαλαιον; ; μέρος μερος βιβλίο βιβλιο βιβλίον βιβλιον",
    "tr": "bölüm; ; kısım kisim kitap",
    "az": "fəsil; ; hissə",
    "sq": "kapitulli kreu; ; pjesa",
    "hy": "գլուխ; ; մաս",
    "ka": "თავი; ; ნაწილი",
    "he": "פרק; ; חלק ספר",
    "ar": "الفصل فصل; ; الجزء الباب",
    "fa": "فصل; ; بخش",
    "hi": "अध्याय परिच्छेद; ; भाग खंड",
    "bn": "অধ্যায় পরিচ্ছেদ; ; খণ্ড",
    "ta": "அத்தியாயம்; ; பாகம்",
    "th": "บทที่ ตอนที่; ; ภาคที่",
    "vi": "chương; hồi; phần quyển",
    "id": "bab; ; bagian",
    "ms": "bab; ; bahagian",
    "tl": "kabanata; ; bahagi",
    "sw": "; sura; sehemu",
    "eo": "ĉapitro; ; parto libro",
    "cy": "pennod; ; rhan",
    "ga": "caibidil; ;",
    "eu": "kapitulua; ;",
}
_KEYWORDS = [
    (keyword, language, group)
    for language, listed in _KEYWORDS_BY_LANGUAGE.items()
    for group, keywords in enumerate(listed.split(";"))
    for keyword in keywords.split()
]
LANGUAGES: dict[str, list[str]] = {}
for _keyword, _language, _ in _KEYWORDS:
    LANGUAGES.setdefault(_keyword, []).append(_language)
RANKS = {keyword: 1 if group == 2 else 2 for keyword, _, group in _KEYWORDS}
CHAPTER_WORDS = frozenset(keyword for keyword, _, group in _KEYWORDS if group == 0)
