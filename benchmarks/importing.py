"""How fast books are read, whether formats agree, and how well encodings and languages are detected."""

import gettext
import re
import time
from collections import Counter
from difflib import SequenceMatcher
from pathlib import Path

import django

from benchmarks.data import SHARED
from ebooks import BookFile, Document, detect_language, read_edition, read_path
from ebooks.encoding.decoding import decode

BOOKS = SHARED / "books"
TIMED = (
    "madame-bovary/fr.txt",
    "madame-bovary/en.txt",
    "monte-cristo/fr",
    "monte-cristo/en.txt",
    "hongloumeng/zh.txt",
    "tour-du-monde/en.epub",
    "terre-a-la-lune/fr.html",
    "formats/onegin.ru.cp1251.fb2",
    "alice/en.pdf",
)
# Django's translations are real text in many languages, and are installed anyway.
ENCODINGS = {
    "cp1252": "fr de es it pt ca nl sv da fi is et",
    "iso8859-15": "fr et",
    "mac-roman": "fr de es",
    "cp850": "fr de es",
    "cp1250": "pl cs sk hu hr sl",
    "iso8859-2": "pl cs sk hu hr sl",
    "cp1254": "tr",
    "cp1257": "lt lv",
    "iso8859-3": "eo",
    "cp1251": "ru uk bg be sr mk",
    "koi8-r": "ru bg",
    "koi8-u": "uk",
    "cp866": "ru",
    "iso8859-5": "ru bg",
    "cp1253": "el",
    "iso8859-7": "el",
    "cp1255": "he",
    "cp1256": "ar fa",
    "iso8859-6": "ar",
    "cp874": "th",
    "shift_jis": "ja",
    "euc_jp": "ja",
    "gb18030": "zh_Hans zh_Hant",
    "big5": "zh_Hant",
    "euc_kr": "ko",
}


def main() -> None:
    print_times()
    print_growth()
    print_agreement()
    print_detection()


def print_times() -> None:
    print(f"{'book':32}{'sentences':>10}{'chapters':>10}{'seconds':>9}")
    for name in TIMED:
        start = time.perf_counter()
        document = read_path(BOOKS / name)
        seconds = time.perf_counter() - start
        print(f"{name:32}{sum(1 for _ in document.sentences()):10,}{len(document.chapters):10}{seconds:9.2f}")


def print_growth() -> None:
    content = (BOOKS / "madame-bovary/en.txt").read_bytes()

    def cost(part: bytes) -> float:
        start = time.process_time()
        read_edition([BookFile("book.txt", part)])
        return time.process_time() - start

    # Both sizes repeat one book, since notes and contents cost more than prose.
    seconds = [min(cost(content * copies) for _ in range(2)) for copies in (1, 4)]
    print(f"\nFour times the text takes {seconds[1] / seconds[0]:.1f} times as long.\n")


def print_agreement() -> None:
    def folded(document: Document) -> list[str]:
        return [re.sub(r"[\W_]", "", sentence.text).lower() for sentence in document.sentences()]

    reference = folded(read_path(BOOKS / "alice/en.txt"))
    print(f"{'against alice/en.txt':32}{'chapters':>10}{'same sentences':>16}")
    for name in ("alice/en.epub", "alice/en.pdf", "formats/alice-pdftex.en.pdf"):
        document = read_path(BOOKS / name)
        share = SequenceMatcher(None, reference, folded(document), autojunk=False).ratio()
        print(f"{name:32}{sum(bool(chapter.title) for chapter in document.chapters):10}{share:16.1%}")


def print_detection() -> None:
    print(f"\n{'encoding, by characters':32}{'right':>7}{'wrong, warned':>15}{'wrong, silent':>15}")
    for length in (300, 2_000, 20_000):
        outcomes: Counter[str] = Counter()
        for encoding, locales in ENCODINGS.items():
            for locale in locales.split():
                content = translations(locale)[:length].encode(encoding, "ignore")
                decoded = decode(content)
                right = decoded.text == content.decode(encoding)
                outcomes["right" if right else "warned" if decoded.choices else "silent"] += 1
        print(f"{length:<32,}{outcomes['right']:7}{outcomes['warned']:15}{outcomes['silent']:15}")
    tested = sorted({locale for locales in ENCODINGS.values() for locale in locales.split()})
    found = sum(detect_language(translations(locale)) == locale.partition("_")[0] for locale in tested)
    print(f"\nLanguage: {found} of {len(tested)} right.")


def translations(locale: str) -> str:
    messages: list[str] = []
    for path in sorted(Path(django.__file__).parent.glob(f"**/locale/{locale}/LC_MESSAGES/django.mo")):
        with path.open("rb") as stream:
            catalogue: dict[object, str] = vars(gettext.GNUTranslations(stream))["_catalog"]
        messages += [text for key, text in catalogue.items() if key and len(text) > 20]
    return re.sub(r"%\(\w+\)\w|%\w|\{\w*\}|<[^>]*>", "", "\n".join(messages))


if __name__ == "__main__":
    main()
