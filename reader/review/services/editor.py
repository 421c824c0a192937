"""The user and alignment of an edit, with the checks for permission and for conflicting edits."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from django.utils.translation import gettext as _

from reader.accounts.models import User
from reader.errors import Refused
from reader.library.access import can_edit
from reader.library.areas import Area
from reader.library.models import Alignment, Passage, Sentence, Side
from reader.library.queries import link_at
from reader.library.services.links import require_links
from reader.library.services.locks import locked
from reader.review import queries
from reader.review.link_state import LinkState, area_of


@dataclass(frozen=True, slots=True)
class Editor:
    user: User
    alignment: Alignment
    revision: int | None = None  # the revision that the user saw; None turns off the conflict check
    passage: Passage | None = None  # the passage under review

    @contextmanager
    def transaction(self) -> Iterator[None]:
        """One transaction under the book's lock. A refusal inside it leaves nothing changed."""
        if not can_edit(self.user, self.alignment.book):
            raise Refused("forbidden", _("Only the book's owner or an admin may review it."))
        with locked(self.alignment.book_id):
            try:
                self.alignment.refresh_from_db(fields=["revision", "aligned_at"])
            except Alignment.DoesNotExist:
                raise Refused("deleted", _("This translation has been deleted.")) from None
            require_links(self.alignment)
            if self.passage:
                self.check_no_conflict(self.passage.area)
            yield

    def check_no_conflict(self, area: Area) -> None:
        """Refuses if the links there have changed since the editor's revision."""
        now = self.alignment.revision
        if self.revision is None or self.revision == now:
            return
        if not 0 <= self.revision < now:
            raise Refused(
                "unknown_revision",
                _("There is no revision %(revision)s; the latest is %(now)s.")
                % {"revision": self.revision, "now": now},
            )
        unseen = self.alignment.patches.filter(revision__gt=self.revision).defer("before", "after")
        if patch := unseen.filter(queries.overlapping(area)).last():
            raise Refused(
                "conflict",
                _("While you were looking, %(change)s here. Your change was not made.") % {"change": patch.change},
            )
        # Only a job makes a revision without a patch.
        if unseen.count() < now - self.revision:
            raise Refused("conflict", _("While you were looking, the book was re-aligned. Your change was not made."))

    def links_across(self, area: Area) -> list[LinkState]:
        check_area(self.alignment, area)
        links = queries.links_across(self.alignment, area)
        self.check_no_conflict(area_of(links))
        return links

    def links_of(self, area: Area) -> list[LinkState]:
        return queries.links_of_passage(self.links_across(area), area)

    def locate(self, side: Side, position: int) -> tuple[Sentence, LinkState]:
        """The sentence that begins at the position, and its link."""
        edition = self.alignment.edition(side)
        link = link_at(self.alignment, side, position) if 0 <= position < edition.length else None
        if link:
            self.check_no_conflict(link.area)
            if sentence := edition.sentences.filter(position=position).first():
                return sentence, LinkState.of(link)
        edition_name = _("the original") if side == "source" else _("the translation")
        message = _("No sentence of %(edition)s begins at position %(position)s.")
        raise Refused("unknown_sentence", message % {"edition": edition_name, "position": position})

    def link_containing(self, side: Side, position: int) -> LinkState:
        return self.locate(side, position)[1]


def check_area(alignment: Alignment, area: Area) -> None:
    inside = (
        0 <= area.source_start <= area.source_end <= alignment.source.length
        and 0 <= area.target_start <= area.target_end <= alignment.target.length
    )
    if not inside or area.is_empty:
        raise Refused("unknown_area", _("That stretch is empty, runs backwards or lies outside the book."))
