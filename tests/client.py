"""An HTTP client for a real site, signed in as an admin."""

import requests
from django.conf import settings

from tests.sites import TIMEOUT_SECONDS, wait_until

MAKE_ADMIN = """
from django.test import Client
from reader.accounts.models import User
from reader.api.tokens import create_token
admin, browser = User.objects.create_superuser("odile"), Client()
browser.force_login(admin)
print(create_token(admin, "tests"), browser.session.session_key)
"""
DAYS = range(1, 121)
ENGLISH = [f"On day {day} the ferry carried {7 * day}{' very' * (day % 5)} heavy crates." for day in DAYS]
FRENCH = [f"Le jour {day}, le bac porta {7 * day} caisses{' très' * (day % 5)} lourdes." for day in DAYS]
FILES = {"original": ("log.txt", "\n\n".join(ENGLISH)), "translation": ("journal.txt", "\n\n".join(FRENCH))}


class Client:
    def __init__(self, site):
        self.site = site
        self._token, self._session = site.run_python(MAKE_ADMIN).split()

    def send(self, method, path, **options):
        with requests.Session() as session:
            session.trust_env = False
            session.headers["Authorization"] = f"Bearer {self._token}"
            session.cookies[settings.SESSION_COOKIE_NAME] = self._session
            return session.request(method, self.site.url + path, timeout=TIMEOUT_SECONDS, **options)

    def api(self, method, route, **options):
        response = self.send(method, f"/api/v1/{route}", **options)
        assert response.ok, response.text
        return response.json() if response.content else None

    def upload(self):
        """The new book's alignment, with the job that was queued for it."""
        return self.api("POST", "books/", files=FILES)["alignments"][0]

    def job(self, job):
        return self.api("GET", f"jobs/{job['id']}/")

    def ended(self, job):
        def outcome():
            now = self.job(job)
            return now["state"] not in ("queued", "running") and now

        return wait_until(outcome, lambda: f"{self.job(job)}\n{self.site.output}")

    def settle(self, alignment):
        """Waits for all its jobs, since word links follow every alignment."""

        def states():
            return {job["state"] for job in self.api("GET", f"alignments/{alignment['id']}/jobs/")["results"]}

        wait_until(lambda: not states() & {"queued", "running"}, lambda: self.site.output)

    def revision(self, alignment):
        """The alignment's revision, which rises by one for each stored result."""
        return self.api("GET", f"alignments/{alignment['id']}/")["revision"]

    def whole_links(self, alignment):
        """The links, after checking that they hold every sentence once and in order."""
        links = self.api("GET", f"alignments/{alignment['id']}/links/?limit=500")["results"]
        for side, sentences in (("source_sentences", ENGLISH), ("target_sentences", FRENCH)):
            assert [sentence["text"] for link in links for sentence in link[side]] == sentences
        return links
