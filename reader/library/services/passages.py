"""Readers' reports."""

from reader.accounts.models import User
from reader.library.models import Link, Passage
from reader.library.services.locks import locked

COMMENT_LENGTH = 1000
# A person's word outweighs the engine's doubt about a passage of a few sentences.
REPORT_HARM = 10.0


def report_link(reporter: User | None, link: Link, comment: str = "") -> Passage:
    """Puts a pair in the review queue, once for each reader until it is resolved."""
    with locked(link.alignment.book_id):
        passage, _ = Passage.objects.exclude(status=Passage.Status.RESOLVED).get_or_create(
            alignment=link.alignment,
            reason=Passage.Reason.REPORTED,
            reporter=reporter,
            source_start=link.source_start,
            source_end=link.source_end,
            target_start=link.target_start,
            target_end=link.target_end,
            defaults={"harm": REPORT_HARM},
        )
        if comment := comment.replace("\0", "").strip()[:COMMENT_LENGTH]:
            passage.comment = comment
            passage.save(update_fields=["comment"])
    return passage
