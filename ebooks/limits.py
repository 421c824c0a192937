"""Bounds on one edition, far above any real book, so that no upload can exhaust the server."""

from ebooks.errors import BookError
from ebooks.translation import gettext, gettext_noop

MAX_UPLOAD_BYTES = 100 * 2**20
MAX_VOLUMES = 500
MAX_TEXT_BYTES = 40 * 2**20
MAX_MARKDOWN_BYTES = 10 * 2**20
MAX_MARKDOWN_SYMBOLS = 200_000
MAX_CHARACTERS = 20_000_000
MAX_LINES = 600_000
MAX_TYPED_MARKS = 400_000
MAX_LINKS = 50_000
MAX_TAGS = 1_500_000
MAX_ATTRIBUTES = 2_500_000
MAX_TAG_ATTRIBUTES = 1_000
MAX_NESTING = 1_000
MAX_ENTRIES = 10_000
MAX_UNPACKED_BYTES = 300 * 2**20
MAX_RATIO = 200
MAX_PICTURES = 5_000
MAX_PIXELS = 50_000_000
MAX_BOOK_PIXELS = 2_000_000_000
MAX_PAGES = 10_000
MAX_PDF_PAGE_SECONDS = 10
MAX_PARAGRAPHS = 150_000
MAX_SENTENCES = 250_000
MAX_SENTENCE_LENGTH = 50_000

# PDFs, and files above this size when unpacked, are parsed in a child process with the next two limits.
ISOLATED_ABOVE_BYTES = 4 * 2**20
MAX_READING_MEMORY = 2**30
MAX_READING_SECONDS = 120

SPLIT_IT = gettext_noop("Split it into smaller books")


def check_limit(amount: int, limit: int, unit: str, remedy: str = SPLIT_IT) -> None:
    """`unit` and `remedy` are English. They are translated only if the check fails."""
    if amount > limit:
        cause = gettext("it is over the limit of %(limit)s %(unit)s") % {"limit": f"{limit:,}", "unit": gettext(unit)}
        raise BookError("too_large", cause, gettext(remedy))


def check_size(size: int, limit: int, what: str) -> None:
    if size > limit:
        cause = gettext("it is over the limit of %(limit)s MB %(what)s") % {
            "limit": f"{limit / 2**20:g}",
            "what": gettext(what),
        }
        raise BookError("too_large", cause, gettext(SPLIT_IT))
