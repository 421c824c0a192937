"""Inspects, empties and stops the two kinds of broker."""

from contextlib import contextmanager


class FolderBroker:
    def __init__(self, folder):
        self._folder = folder
        self.options = {
            "broker_url": "filesystem://localhost",
            "broker_transport": "enface.folder_queue:Transport",
            "broker_transport_options": {"folder": str(folder)},
        }

    def size(self):
        return len(list(self._folder.glob("*.json")))

    def empty(self):
        for path in self._folder.iterdir():
            path.unlink()

    def is_polled(self):
        return False

    @contextmanager
    def down(self):
        away = self._folder.rename(self._folder.with_name("away"))
        self._folder.touch()
        try:
            yield
        finally:
            self._folder.unlink()
            away.rename(self._folder)


class RedisBroker:
    def __init__(self, server):
        self.server, self.options = server, {"broker_url": server.url}

    def size(self):
        return self.server.ask("LLEN", "celery")

    def empty(self):
        self.server.ask("FLUSHALL")

    def is_polled(self):
        return self.server.ask("INFO")["blocked_clients"] > 0

    @contextmanager
    def down(self):
        self.server.crash()
        try:
            yield
        finally:
            self.server.start()
