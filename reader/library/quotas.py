"""Limits on what one account stores and queues. A book counts against its owner, whoever acts on it."""

from dataclasses import dataclass

from django.conf import settings
from django.db.models import Sum
from django.template.defaultfilters import floatformat
from django.utils.translation import gettext as _, ngettext

from reader.accounts.models import User
from reader.errors import Refused
from reader.library.models import Alignment, Edition, Job

MB = 2**20
# Text is charged as well as files, since a small archive can unpack into a large part of the database.
BYTES_PER_CHARACTER = 10


@dataclass(frozen=True, slots=True)
class Storage:
    used: int
    limit: int  # 0 is no limit


def storage_of(user: User) -> Storage:
    used = Edition.objects.filter(book__owner=user).aggregate(used=Sum("size", default=0))["used"]
    return Storage(used, MB * _limit(user.storage_limit, settings.STORAGE_MB_PER_USER))


def require_storage(owner_id: int, size: int) -> None:
    """Call it in the transaction that stores the editions."""
    storage = storage_of(_locked_account(owner_id))
    if storage.limit and storage.used + size > storage.limit:
        message = _(
            "This needs %(size)s MB, and the account has used %(used)s of its %(limit)s MB. "
            "Delete a book, or ask an admin to raise the limit."
        )
        needed, used = (floatformat(each / MB, "1g") for each in (size, storage.used))
        raise Refused(
            "storage_limit", message % {"size": needed, "used": used, "limit": floatformat(storage.limit // MB, "0g")}
        )


def require_queue_room(alignment: Alignment) -> None:
    """Call it in the transaction that queues the job. A translation counts once, however many jobs it has."""
    owner = _locked_account(alignment.book.owner_id)
    limit = _limit(owner.job_limit, settings.JOBS_PER_USER)
    others = Job.objects.filter(alignment__book__owner=owner, state__in=Job.ACTIVE).exclude(alignment=alignment)
    if limit and others.order_by().values("alignment").distinct().count() >= limit:
        message = ngettext(
            "The account has reached its limit of %(limit)s waiting or running job. "
            "Wait for one to finish, or cancel one.",
            "The account has reached its limit of %(limit)s waiting or running jobs. "
            "Wait for one to finish, or cancel one.",
            limit,
        )
        raise Refused("job_limit", message % {"limit": limit})


def _locked_account(user_id: int) -> User:
    """Locks the account, so two requests cannot both pass a limit. To avoid deadlock, lock the book first."""
    return User.objects.select_for_update(no_key=True).get(pk=user_id)


def _limit(own: int | None, of_site: int) -> int:
    return of_site if own is None else own
