"""The first admin account, which only someone who can read the server's output can create.

The client's address is not used as proof, because behind a proxy or a tunnel every request looks local.
"""

from django.db import connection, transaction
from django.urls import reverse
from django.utils.crypto import constant_time_compare, salted_hmac
from django.utils.translation import gettext as _

from reader.accounts.models import User
from reader.errors import Refused


def is_pending() -> bool:
    return not User.objects.exists()


def setup_code() -> str:
    """Derived from the secret key, so that every web process agrees on it."""
    return salted_hmac("enface.first-run", "set-up code", algorithm="sha256").hexdigest()[:20]


def setup_path() -> str:
    return reverse("accounts:setup", query={"code": setup_code()})


def accepts(code: str) -> bool:
    return constant_time_compare(code.strip(), setup_code())


@transaction.atomic
def create_first_admin(username: str, password: str) -> User:
    if connection.vendor == "postgresql":
        # There is no row to lock yet. SQLite's transactions already run one at a time.
        with connection.cursor() as cursor:
            cursor.execute(f"LOCK TABLE {User._meta.db_table} IN EXCLUSIVE MODE")
    if not is_pending():
        raise Refused("already_set_up", _("This site already has its admin. Sign in instead."))
    return User.objects.create_superuser(username, password=password)
