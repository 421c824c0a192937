"""Replace "--" with a real dash in books that type their dashes that way."""

import re

from ebooks.document import BlockKind
from ebooks.text.parsed_file import Paragraph

_TYPED = re.compile(r"(?:https?://|www\.)[!-~]+|(-{2,})")  # Web addresses are matched so that their hyphens are kept.
_MIN_PARAGRAPHS = 10


def replace_typed_dashes(paragraphs: list[Paragraph]) -> None:
    """Replace "--" only if it is the book's usual dash. In other books, two hyphens are left as they are."""
    shown = [paragraph for paragraph in paragraphs if paragraph.kind != BlockKind.APPARATUS]
    typed = [paragraph for paragraph in shown if "--" in paragraph.text]
    if len(typed) >= max(_MIN_PARAGRAPHS, sum("—" in paragraph.text for paragraph in shown)):
        for paragraph in typed:
            # Four hyphens are the long dash of a name left out: "Mr. B——".
            paragraph.text = _TYPED.sub(lambda run: "—" * (len(run[1]) // 2) if run[1] else run[0], paragraph.text)
