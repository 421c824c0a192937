"""Times whole requests, and checks the slowest of each kind against its limit. Needs a started site."""

import statistics
import time
from collections import defaultdict
from typing import Any, NamedTuple

from django.test import Client

from reader.accounts.models import User


class Step(NamedTuple):
    name: str
    limit: int  # milliseconds


class Stopwatch:
    def __init__(self, user: User) -> None:
        self.client = Client()
        self.client.handler.load_middleware()  # as a web process does when it starts
        self.client.force_login(user)
        self.times: dict[Step, list[tuple[float, float]]] = defaultdict(list)

    def request(self, step: Step, url: str, fields: dict[str, Any] | None = None) -> Any:
        """A refused edit does less work, so it is not counted."""
        times = self.times[step]
        wall, cpu = time.perf_counter(), time.process_time()
        response = self.client.post(url, fields) if fields else self.client.get(url)
        if response.status_code == 200:
            times.append((1000 * (time.perf_counter() - wall), 1000 * (time.process_time() - cpu)))
        elif not fields or response.status_code != 400:
            raise RuntimeError(f"{url} answered {response.status_code}")
        return response.json() if response["Content-Type"] == "application/json" else None

    def report(self) -> list[str]:
        """Prints the table, and returns the limits that were missed."""
        missed = []
        print(f"{'':<56}{'runs':>6}{'median':>9}{'most':>9}{'limit':>9}{'median CPU':>12}{'most CPU':>10}")
        for (name, limit), times in self.times.items():
            if not times:
                missed.append(f"“{name}” was refused every time.")
                continue
            wall, cpu = zip(*times, strict=True)
            waits = f"{statistics.median(wall):>9.0f}{max(wall):>9.0f}{limit:>9}"
            print(f"{name:<56}{len(times):>6}{waits}{statistics.median(cpu):>12.0f}{max(cpu):>10.0f}")
            if max(wall) >= limit:
                missed.append(f"“{name}” took {max(wall):.0f} ms, which is not under {limit}.")
        return missed
