"""A real site in which tests cause faults, and a corrected book that must survive them."""

import os
import re
import signal
import sqlite3
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, closing, contextmanager
from pathlib import Path

from celery import Celery

from reader.library.services.jobs import TASK_NAME
from tests.client import FILES, Client
from tests.faults.brokers import FolderBroker, RedisBroker
from tests.faults.saboteur import Orders
from tests.servers import PostgreSQL, Redis, SmallDisk
from tests.sites import Site, command_line, descendants, wait_until

STALE_SECONDS = 2


class World(Client):
    """`enface serve` on a small disk: with the default settings, or with PostgreSQL, Redis and two workers."""

    def __init__(self, stack, folder, is_scaled):
        self._folder, self.orders, self.disk = folder, Orders(folder), stack.enter_context(SmallDisk())
        self._environment = {
            "DJANGO_SETTINGS_MODULE": "tests.faults.settings",
            "PYTHONPATH": str(Path(__file__).parents[2]),
            "SABOTEUR_FOLDER": str(folder),
            "ENFACE_DATA_DIR": str(self.disk.path / "data"),
            "ENFACE_JOB_STALE_SECONDS": str(STALE_SECONDS),
            "ENFACE_API_REQUESTS_PER_MINUTE": "100000",
        }
        self.worker_count, self.servers = 1 + is_scaled, []
        self.broker = FolderBroker(self.disk.path / "data" / "queue")
        if is_scaled:
            self.database = stack.enter_context(PostgreSQL(self.disk.path / "tables", self.disk.outside / "journal"))
            self.broker = RedisBroker(stack.enter_context(Redis()))
            self.servers = [self.database, self.broker.server]
            self._environment |= {"DATABASE_URL": self.database.url, "CELERY_BROKER_URL": self.broker.server.url}
        stack.callback(lambda: self.site.stop())
        self.start()
        super().__init__(self.site)
        self._add_corrected_book()

    def start(self):
        self.site = Site(self._folder, ["--workers", str(self.worker_count)], self._environment)
        self.site.wait_for_address()

    def cut_the_power(self):
        processes = [self.site.process.pid, *descendants(self.site.process.pid)]
        for process in processes:
            os.kill(process, signal.SIGKILL)
        for server in self.servers:
            server.crash()
        wait_until(lambda: not any(map(command_line, processes)))
        for server in self.servers:
            server.start()

    def _add_corrected_book(self):
        self.alignment = self.upload()
        self.settle(self.alignment)
        self.api("PATCH", f"books/{self.alignment['book']}/", json={"visibility": "public"})
        merge = {"action": "merge", "side": "source", "position": 0, "towards": "next"}
        self.api("POST", f"alignments/{self.alignment['id']}/changes/", json=merge)
        self._correction = self.whole_links(self.alignment)[0]
        assert self._correction["status"] == "corrected"

    def realign(self):
        return self.api("POST", f"alignments/{self.alignment['id']}/jobs/", json={})

    def worker_at(self, job):
        """Waits until the job has come to the point that the orders name."""
        return wait_until(lambda: self.orders.workers_met(job["id"]), lambda: self.site.output)[-1]

    def send_again(self, job):
        with Celery(set_as_current=False, fixups=[]) as app:
            app.conf.update(self.broker.options)
            # The test process's own broker is named in the environment, which would take precedence.
            with app.connection_for_write(self.broker.options["broker_url"]) as broker:
                app.send_task(TASK_NAME, args=[job["id"]], connection=broker, ignore_result=True)

    @contextmanager
    def workers_paused(self):
        """A worker that is paused while it writes would keep SQLite locked."""
        workers = wait_until(lambda: len(self.site.workers) == self.worker_count and self.site.workers)
        with self._database_held():
            for worker in workers:
                os.kill(worker, signal.SIGSTOP)
            wait_until(lambda: all("T (stopped)" in Path(f"/proc/{each}/status").read_text() for each in workers))
        try:
            wait_until(lambda: not self.broker.is_polled())
            yield
        finally:
            for worker in workers:
                os.kill(worker, signal.SIGCONT)

    @contextmanager
    def _database_held(self):
        with ExitStack() as stack:
            if not self.servers:
                stack.enter_context(self.sqlite()).execute("BEGIN IMMEDIATE")
            yield

    def sqlite(self):
        return closing(sqlite3.connect(self.site.data_dir / "enface.sqlite3", timeout=30, isolation_level=None))

    def read(self):
        """Checks that the book can be read and still has its correction."""
        page = self.send("GET", f"/books/{self.alignment['book']}/read/")
        assert page.status_code == 200 and "Le jour 1, le bac" in page.text
        assert self.whole_links(self.alignment)[0] == self._correction

    @contextmanager
    def being_read(self):
        def keep_reading():
            while not done.wait(0.3):
                self.read()

        done = threading.Event()
        with ThreadPoolExecutor() as pool:
            reading = pool.submit(keep_reading)
            try:
                yield
            finally:
                done.set()
        reading.result()

    def check_nothing_is_lost(self):
        self.read()
        assert self.api("GET", f"alignments/{self.alignment['id']}/changes/")["count"] >= 1
        volumes = re.findall(r'href="(/volumes/\d+/)"', self.book_page())
        assert [self.send("GET", each).content.decode() for each in volumes] == [text for _, text in FILES.values()]

    def book_page(self):
        return self.send("GET", f"/books/{self.alignment['book']}/").text

    def stored_files(self):
        return {path for path in (self.site.data_dir / "files").rglob("*") if path.is_file()}
