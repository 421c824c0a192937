"""Runs child processes, restarts those that die, and stops them all together."""

import ctypes
import logging
import os
import signal
import subprocess
import sys
import time
from collections.abc import Sequence
from contextlib import suppress

from enface.cli import Refusal

logger = logging.getLogger(__name__)

STOP_SECONDS = 8
EARLY_DEATH_SECONDS = 10
MAX_EARLY_DEATHS = 3
PAUSE_SECONDS = 10
PR_SET_PDEATHSIG = 1


class Child:
    def __init__(self, name: str, arguments: Sequence[str], descriptors: Sequence[int] = ()) -> None:
        self.name = name
        # -P keeps the working folder off the import path.
        self._command = [sys.executable, "-P", "-m", *arguments]
        self._descriptors = descriptors
        self._early_deaths = 0
        self._has_run = False
        self._restart_at: float | None = None
        self._start()

    def _start(self) -> None:
        self._started = time.monotonic()
        # Its own process group, so that Ctrl-C reaches only the supervisor and each child gets one signal.
        self.process = subprocess.Popen(
            self._command,
            stdin=subprocess.DEVNULL,
            pass_fds=self._descriptors,
            process_group=0,
            preexec_fn=_stop_with_parent,
        )

    def restart_if_dead(self) -> None:
        if self._restart_at is None and (status := self.process.poll()) is not None:
            self.kill()
            self._restart_at = time.monotonic() + self._pause_after(status)
            logger.warning("The %s stopped (status %s). Starting it again.", self.name, status)
        if self._restart_at is not None and time.monotonic() >= self._restart_at:
            self._restart_at = None
            self._start()

    def _pause_after(self, status: int) -> float:
        """Seconds to wait before a restart. A child that keeps failing and never ran is misconfigured, so this raises.

        A child that did run may recover, and must not stop the others.
        """
        early = status > 0 and time.monotonic() - self._started < EARLY_DEATH_SECONDS
        self._has_run |= not early
        self._early_deaths = self._early_deaths + 1 if early else 0
        if self._early_deaths < MAX_EARLY_DEATHS:
            return 0
        if not self._has_run:
            raise Refusal(f"the {self.name} cannot start (status {status}); its messages above say why")
        return PAUSE_SECONDS

    def kill(self) -> None:
        """Ends whatever is left of the child and its own children."""
        # While a restart is pending the child has already ended, and another process may have its id.
        if self._restart_at is None:
            with suppress(ProcessLookupError, PermissionError):
                os.killpg(self.process.pid, signal.SIGKILL)
        self.process.wait()


class Supervisor:
    def __init__(self) -> None:
        self.children: list[Child] = []
        self._stopping = False

    def __enter__(self) -> "Supervisor":
        for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
            # Under nohup, a closed terminal is meant to be ignored.
            if number != signal.SIGHUP or signal.getsignal(number) != signal.SIG_IGN:
                signal.signal(number, self._ask_to_stop)
        return self

    def __exit__(self, *exception: object) -> None:
        for child in self.children:
            child.process.terminate()
        deadline = time.monotonic() + STOP_SECONDS
        for child in self.children:
            with suppress(subprocess.TimeoutExpired):
                child.process.wait(max(0, deadline - time.monotonic()))
            child.kill()

    def keep_running(self) -> bool:
        """Sleeps briefly, then restarts dead children. Returns False once a signal has asked to stop."""
        time.sleep(0.2)
        if self._stopping:
            return False
        for child in self.children:
            child.restart_if_dead()
        return True

    def _ask_to_stop(self, *signal_and_frame: object) -> None:
        self._stopping = True


def _stop_with_parent() -> None:
    """Leaves no orphan holding the port, even when the supervisor is killed outright."""
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(PR_SET_PDEATHSIG, signal.SIGTERM)
