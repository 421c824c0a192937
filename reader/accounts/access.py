"""Permission checks for managing accounts. Users without permission get a 404."""

from django.db.models import QuerySet
from django.http import Http404

from reader.accounts.models import User


def require_admin(user: User) -> None:
    if not user.is_staff:
        raise Http404


def resettable_users(admin: User) -> QuerySet[User]:
    """The users whose password this admin may reset. A reset link signs in, so it must not give more rights."""
    require_admin(admin)
    others = User.objects.filter(is_active=True).exclude(pk=admin.pk)
    return others if admin.is_superuser else others.filter(is_staff=False, is_superuser=False)
