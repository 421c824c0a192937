"""Brings each language's .po files up to date with the source, and compiles them. `make translations` runs it.

Babel does the work of GNU gettext here, so that no system package is needed.
"""

import io
from collections.abc import Iterator
from datetime import UTC, datetime
from pathlib import Path

from babel.messages.catalog import Catalog
from babel.messages.extract import DEFAULT_KEYWORDS, extract
from babel.messages.mofile import write_mo
from babel.messages.pofile import read_po, write_po
from django.conf import settings
from django.utils.translation import templatize, to_locale

import ebooks
from alignment import METHODS, Caution

FOLDER = Path(__file__).resolve().parent
ROOT = FOLDER.parent
DOMAINS = {
    "django": ("templates/**/*.html", "reader/**/*.py", "ebooks/**/*.py", "alignment/**/*.py"),
    "djangojs": ("static/js/**/*.js",),
}
# Besides gettext's own functions: those that take English and have it translated later, by argument number.
KEYWORDS = DEFAULT_KEYWORDS | {"gettext_lazy": None, "gettext_noop": None, "progress": None, "report": None}
LIMIT_KEYWORDS = [{name: (number,)} for name, number in (("check_size", 3), ("check_limit", 3), ("check_limit", 4))]
# Fixed, so that the same messages always give the same files.
DATE = datetime(2026, 12, 20, tzinfo=UTC)
HEADER = "# Enface's interface in one language. Model-translated; corrections are welcome."

Text = str | tuple[str, ...]  # a message, or its singular and plural


def messages_in(path: Path) -> Iterator[Text]:
    source = path.read_text(encoding="utf-8")
    if path.suffix == ".html":
        # The result is read as Python, where uneven indentation would be an error.
        source = "\n".join(line.strip() for line in templatize(source).splitlines())
    method = "javascript" if path.suffix == ".js" else "python"
    for keywords in (KEYWORDS, *LIMIT_KEYWORDS):
        found = extract(method, io.BytesIO(source.encode()), keywords, options={"parse_template_string": True})  # type: ignore[arg-type]
        yield from (message for _, message, _, _ in found)


def find_messages(domain: str) -> Catalog:
    template = Catalog(creation_date=DATE)
    for path in sorted(path for pattern in DOMAINS[domain] for path in ROOT.glob(pattern)):
        if "training" not in path.parts:
            for message in messages_in(path):
                template.add(message, locations=[(path.relative_to(ROOT).as_posix(), 0)])
    if domain == "django":
        for message in (*METHODS.values(), *(caution.message for caution in Caution), *ebooks.LANGUAGES.values()):
            template.add(message)
    return template


def catalog_paths(domain: str) -> dict[str, Path]:
    locales = (to_locale(code) for code, _ in settings.LANGUAGES if code != "en")
    return {locale: FOLDER / locale / "LC_MESSAGES" / f"{domain}.po" for locale in locales}


def read_catalog(path: Path) -> Catalog:
    return read_po(io.BytesIO(path.read_bytes()))


def compiled(catalog: Catalog) -> bytes:
    output = io.BytesIO()
    write_mo(output, catalog)
    return output.getvalue()


def new_catalog(locale: str) -> Catalog:
    catalog = Catalog(locale, header_comment=HEADER, project="Enface", version="", revision_date=DATE, fuzzy=False)
    catalog.msgid_bugs_address = catalog.last_translator = catalog.language_team = "Enface"
    return catalog


def main() -> None:
    for domain in DOMAINS:
        template = find_messages(domain)
        for locale, path in catalog_paths(domain).items():
            catalog = read_catalog(path) if path.exists() else new_catalog(locale)
            catalog.update(template, no_fuzzy_matching=True)
            path.parent.mkdir(parents=True, exist_ok=True)
            with path.open("wb") as file:
                write_po(file, catalog, width=120, ignore_obsolete=True, include_lineno=False)
            path.with_suffix(".mo").write_bytes(compiled(read_catalog(path)))
            if missing := sum(not all(each.string if each.pluralizable else [each.string]) for each in catalog):  # type: ignore[arg-type]
                print(f"{path.relative_to(ROOT)}: {missing} to translate")


if __name__ == "__main__":
    main()
