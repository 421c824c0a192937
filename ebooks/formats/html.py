"""A single HTML page."""

from ebooks.formats.html_styles import Styles
from ebooks.formats.html_text import PageReader
from ebooks.formats.markup import attribute, parse_html, text_of
from ebooks.text.parsed_file import ParsedFile


def read_html(text: str) -> ParsedFile:
    root = parse_html(text)
    metadata = {meta.get("name", "").lower(): meta.get("content", "") for meta in root.iter("meta")}
    parsed = ParsedFile(
        "html",
        title=metadata.get("dc.title") or text_of(root.find(".//title")),
        author=metadata.get("author") or metadata.get("dc.creator", ""),
        language=attribute(root, "lang"),
    )
    styles = Styles()
    styles.add_page(root)

    def load_picture(_page: str, address: str) -> str:
        # Any other address is a file that was not uploaded, or is on the network.
        return parsed.add_base64_picture(address.partition(";base64,")[2]) if address.startswith("data:") else ""

    PageReader(parsed, {"": root}, styles, load_picture).read("")
    return parsed
