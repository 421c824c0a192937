"""The default storage for users' files."""

import os
from pathlib import Path
from typing import Any

from django.core.files.storage import FileSystemStorage


class DurableStorage(FileSystemStorage):
    """Syncs each file to disk before its row is committed, so a power cut cannot leave a row without its file."""

    def save(self, name: str | None, content: Any, max_length: int | None = None) -> str:
        saved = super().save(name, content, max_length)
        file = Path(self.path(saved))
        try:
            for path in (file, *(folder for folder in file.parents if folder.is_relative_to(self.location))):
                descriptor = os.open(path, os.O_RDONLY)
                try:
                    os.fsync(descriptor)
                finally:
                    os.close(descriptor)
        except OSError:
            self.delete(saved)
            raise
        return saved
