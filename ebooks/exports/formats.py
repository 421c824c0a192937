"""The table of export formats. A writer is imported only when used, so that the command line starts quickly."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from pkgutil import resolve_name

from ebooks.errors import BookError
from ebooks.exports.aligned_book import AUTOMATIC, AlignedBook
from ebooks.exports.options import Options
from ebooks.translation import gettext, gettext_noop


@dataclass(frozen=True, slots=True)
class Format:
    label: str
    extension: str
    media_type: str
    writer: str  # "module:function" within this package; it takes an `AlignedBook` and yields bytes
    is_whole: bool = False  # it holds every sentence, so links cannot be left out
    keeps_nulls: bool = True
    has_units: bool = False  # it lists pairs of texts, which can be phrases as well as links
    takes_phrases: bool = True

    @property
    def is_archive(self) -> bool:
        return self.media_type.endswith("zip")


_TEXT, _ZIP = "text/plain", "application/zip"
FORMATS = {
    "epub": Format(
        gettext_noop("EPUB for e-readers"), ".epub", "application/epub+zip", "epub:write_epub", is_whole=True
    ),
    "html": Format(gettext_noop("One web page"), ".html", "text/html", "html:write_html", is_whole=True),
    "tmx": Format(
        gettext_noop("TMX translation memory"),
        ".tmx",
        "application/x-tmx+xml",
        "tmx:write_tmx",
        keeps_nulls=False,
        has_units=True,
    ),
    "tsv": Format(gettext_noop("TSV table"), ".tsv", "text/tab-separated-values", "tables:write_tsv", has_units=True),
    "csv": Format(gettext_noop("CSV table"), ".csv", "text/csv", "tables:write_csv", has_units=True),
    "json": Format("JSON", ".json", "application/json", "listings:write_json"),
    "text": Format(
        gettext_noop("Line-parallel text"), ".text.zip", _ZIP, "listings:write_text", keeps_nulls=False, has_units=True
    ),
    "xces": Format(gettext_noop("XCES links and texts"), ".xces.zip", _ZIP, "xces:write_xces", takes_phrases=False),
    "links": Format(
        gettext_noop("Links by sentence number"), ".links", _TEXT, "listings:write_links", takes_phrases=False
    ),
    "ladder": Format(
        gettext_noop("hunalign ladder"), ".ladder", _TEXT, "listings:write_ladder", is_whole=True, takes_phrases=False
    ),
    "sentences": Format(
        gettext_noop("Both texts, a sentence a line"),
        ".sentences.zip",
        _ZIP,
        "listings:write_sentences",
        is_whole=True,
        takes_phrases=False,
    ),
}


def check_options(name: str, options: Options) -> None:
    """Raises `BookError` for an option that the format would have to ignore."""
    if not 0 <= options.min_confidence <= 1:
        raise BookError(
            "bad_option", gettext("The least confidence is out of range"), gettext("Give a number from 0 to 1")
        )
    if options.layout and name != "epub":
        raise BookError(
            "bad_option",
            gettext("The %(name)s format has no layouts") % {"name": name},
            gettext("Choose epub, or leave the layout out"),
        )
    if options.phrases and not FORMATS[name].takes_phrases:
        others = ", ".join(other for other, format_ in FORMATS.items() if format_.takes_phrases)
        cause = gettext("The %(name)s format counts whole sentences and cannot hold phrases") % {"name": name}
        raise BookError(
            "bad_option", cause, gettext("Leave phrases out, or choose one of %(others)s") % {"others": others}
        )
    if FORMATS[name].is_whole and (options.min_confidence or options.reviewed_only or options.nulls is False):
        others = ", ".join(other for other, format_ in FORMATS.items() if not format_.is_whole)
        cause = gettext("The %(name)s format holds the whole book and cannot leave links out") % {"name": name}
        raise BookError(
            "bad_option", cause, gettext("Drop the filters, or choose one of %(others)s") % {"others": others}
        )


def export(book: AlignedBook, name: str, options: Options) -> Iterator[bytes]:
    """Return the file in chunks. Options are checked at once, and each chunk is written when it is requested."""
    check_options(name, options)
    format_ = FORMATS[name]
    nulls = format_.keeps_nulls if options.nulls is None else options.nulls
    if options.phrases and not book.has_phrases:
        raise BookError("bad_option", gettext("This book's phrases have not been found"), gettext("Leave phrases out"))

    def keeps(confidence: float, is_pair: bool) -> bool:
        return confidence >= options.min_confidence and (nulls or is_pair)

    links = [link for link in book.links if not (options.reviewed_only and link.status == AUTOMATIC)]
    if options.phrases and format_.has_units:
        links = [
            replace(link, phrases=[each for each in link.phrases if keeps(link.confidence_of(each), each.is_pair)])
            for link in links
        ]
    else:
        links = [link for link in links if keeps(link.confidence, link.is_pair)]
    write = resolve_name(f"ebooks.exports.{format_.writer}")
    layout = [options.layout] if options.layout else []
    chunks: Iterator[bytes] = write(replace(book, links=links, has_phrases=options.phrases), *layout)
    return chunks
