"""The default broker: a folder with a file for each message.

Kombu's own folder transport does not write atomically. After a full disk or an early read, a worker gets half a
message and crashes, or half a routing table, which crashes every later worker too.
"""

import json
import time
from contextlib import suppress
from pathlib import Path
from queue import Empty
from typing import Any
from uuid import uuid4

from kombu.transport import virtual


class Channel(virtual.Channel):
    def _put(self, queue: str, message: dict[str, Any], **options: object) -> None:
        self._folder.mkdir(exist_ok=True)
        name = f"{time.time_ns()}-{uuid4().hex}"
        temporary = self._folder / f"{name}.draft"
        try:
            temporary.write_text(json.dumps(message))
            temporary.rename(self._folder / f"{name}.{queue}.json")
        finally:
            temporary.unlink(missing_ok=True)

    def _get(self, queue: str, timeout: float | None = None) -> Any:
        for path in self._messages(queue):
            # The worker that deletes the file gets the message. A file left empty by a power cut is skipped.
            with suppress(FileNotFoundError, ValueError):
                content = path.read_bytes()
                path.unlink()
                return json.loads(content)
        raise Empty

    def _size(self, queue: str) -> int:
        return len(self._messages(queue))

    def _purge(self, queue: str) -> int:
        for path in (paths := self._messages(queue)):
            path.unlink(missing_ok=True)
        return len(paths)

    def _messages(self, queue: str) -> list[Path]:
        try:
            return sorted(path for path in self._folder.iterdir() if path.name.endswith(f".{queue}.json"))
        except (FileNotFoundError, NotADirectoryError):
            return []

    @property
    def _folder(self) -> Path:
        return Path(self.connection.client.transport_options["folder"])


class Transport(virtual.Transport):
    Channel = Channel
    driver_type = driver_name = "folder"
