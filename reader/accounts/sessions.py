"""Django's sessions in the database, with the look-up that every request makes prepared."""

from django.contrib.sessions.backends import db
from django.contrib.sessions.models import Session
from django.db.models import QuerySet
from django.utils import timezone

from reader.prepared import prepared


class SessionStore(db.SessionStore):
    def _get_session_from_db(self) -> Session | None:
        for session in _sessions(key=self.session_key or ""):
            if session.expire_date > timezone.now():
                return session
        # As Django does, so that a key which a visitor made up is never taken into use.
        self._session_key = None
        return None


@prepared
def _sessions(*, key: str) -> QuerySet[Session]:
    return Session.objects.filter(session_key=key)
