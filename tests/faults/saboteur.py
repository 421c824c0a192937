"""Makes a real worker wait, crash or hang at a chosen point of a real alignment. It takes its orders from a folder."""

import ctypes
import json
import os
import resource
import time
from pathlib import Path

from celery import signals
from django.apps import AppConfig
from django.conf import settings

FOR_EVER = 3600


class Orders:
    def __init__(self, folder):
        self._orders, self._arrivals = Path(folder) / "orders.json", Path(folder) / "arrivals"

    def give(self, action, at="aligning", time_limit=FOR_EVER):
        """`at` is "starting", "aligning", or "saving", when the old links are deleted but nothing is committed."""
        temporary = self._orders.with_suffix(".temporary")
        temporary.write_text(json.dumps({"action": action, "at": at, "time_limit": time_limit}))
        temporary.rename(self._orders)

    def withdraw(self):
        self._orders.unlink(missing_ok=True)

    def read(self):
        try:
            return json.loads(self._orders.read_text())
        except FileNotFoundError:
            return {}

    def note_arrival(self, job_id):
        with self._arrivals.open("a") as arrivals:
            arrivals.write(f"{job_id} {os.getpid()}\n")

    def workers_met(self, job_id):
        """The process id of each attempt that has reached the chosen point."""
        lines = self._arrivals.read_text().splitlines() if self._arrivals.exists() else []
        return [int(line.split()[1]) for line in lines if int(line.split()[0]) == job_id]


class Saboteur(AppConfig):
    name = "tests.faults"
    attempt = None

    def ready(self):
        from reader.library.job_runner import register_runner
        from reader.library.services.locks import after_each_edit

        self.orders = Orders(os.environ["SABOTEUR_FOLDER"])
        register_runner("align", self.align)
        after_each_edit(lambda alignment: self.reach("saving"))
        signals.task_prerun.connect(self.set_time_limit)

    def set_time_limit(self, **details):
        settings.JOB_TIME_LIMIT_SECONDS = self.orders.read().get("time_limit", FOR_EVER)

    def align(self, attempt):
        from reader.library.alignment_job import ENGINE_SHARE, align_book

        report, points = attempt.report, ["aligning"]

        def report_and_reach(stage, progress):
            report(stage, progress)
            if points and 0 < progress < ENGINE_SHARE:
                self.reach(points.pop())

        self.attempt, attempt.report = attempt, report_and_reach
        self.reach("starting")
        align_book(attempt)

    def reach(self, point):
        orders = self.orders.read()
        if self.attempt and orders.get("at") == point:
            self.orders.note_arrival(self.attempt.job.pk)
            actions = {
                "wait": self.wait,
                "raise_error": self.raise_error,
                "crash": self.crash,
                "run_for_ever": self.run_for_ever,
                "hang": self.hang,
                "hang_holding_the_gil": self.hang_holding_the_gil,
            }
            actions[orders["action"]]()

    def wait(self):
        while self.orders.read():
            time.sleep(0.05)

    def raise_error(self):
        raise ZeroDivisionError("by \0order")

    def crash(self):
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        os.abort()

    def run_for_ever(self):
        while True:
            self.attempt.report("Still working", 0)
            time.sleep(0.05)

    def hang(self):
        time.sleep(FOR_EVER)

    def hang_holding_the_gil(self):
        self.orders.withdraw()
        ctypes.PyDLL(None).sleep(FOR_EVER)
