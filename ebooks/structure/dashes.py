"""Set real dashes in a book that types them as two hyphens."""

import re

from ebooks.document import BlockKind
from ebooks.text.parsed_file import Paragraph

_TYPED = re.compile(r"(?:https?://|www\.)[!-~]+|(-{2,})")  # A web address is matched to be passed over.
_LEAST_HABIT = 10


def set_typed_dashes(paragraphs: list[Paragraph]) -> None:
    """Only where that is the book's habit: elsewhere two hyphens are meant as they stand."""
    shown = [paragraph for paragraph in paragraphs if paragraph.kind != BlockKind.APPARATUS]
    typed = [paragraph for paragraph in shown if "--" in paragraph.text]
    if len(typed) >= max(_LEAST_HABIT, sum("—" in paragraph.text for paragraph in shown)):
        for paragraph in typed:
            # Four hyphens are the long dash of a name left out: "Mr. B——".
            paragraph.text = _TYPED.sub(lambda run: "—" * (len(run[1]) // 2) if run[1] else run[0], paragraph.text)
