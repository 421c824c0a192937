"""People who can sign in."""

from django.contrib.auth.models import AbstractUser, AnonymousUser


class User(AbstractUser):
    """`is_staff` makes an admin, who may read, review and manage every book."""


Visitor = User | AnonymousUser
