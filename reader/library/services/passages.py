"""Readers' reports."""

from django.utils.translation import gettext as _

from reader.accounts.models import User
from reader.errors import Refused
from reader.library.models import Link, Passage
from reader.library.services.locks import locked

COMMENT_LENGTH = 1000
SHARED_COMMENTS_LENGTH = 10 * COMMENT_LENGTH
# Ranks a reader's report above a short passage that the engine flagged.
REPORT_HARM = 10.0
# Unresolved reports per reader and translation. All visitors without an account count as one reader.
MAX_REPORTS = 500


def report_link(reporter: User | None, link: Link, comment: str = "") -> Passage:
    """Puts a pair in the review queue, once for each reader until it is resolved."""
    with locked(link.alignment.book_id):
        unresolved = Passage.objects.exclude(status=Passage.Status.RESOLVED)
        passage, is_new = unresolved.get_or_create(
            alignment=link.alignment,
            reason=Passage.Reason.REPORTED,
            reporter=reporter,
            source_start=link.source_start,
            source_end=link.source_end,
            target_start=link.target_start,
            target_end=link.target_end,
            defaults={"harm": REPORT_HARM},
        )
        own = unresolved.filter(alignment=link.alignment, reason=Passage.Reason.REPORTED, reporter=reporter)
        if is_new and own.count() > MAX_REPORTS:
            raise Refused(
                "report_limit",
                _("%(limit)s reports are waiting already. Try again after a review.") % {"limit": MAX_REPORTS},
            )
        if comment := comment.replace("\0", "").strip()[:COMMENT_LENGTH]:
            # A reader may reword their own comment, but one visitor must not erase another's.
            is_shared = reporter is None and passage.comment not in ("", comment)
            passage.comment = f"{passage.comment}\n{comment}"[:SHARED_COMMENTS_LENGTH] if is_shared else comment
            passage.save(update_fields=["comment"])
    return passage
