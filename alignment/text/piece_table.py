"""The encoder's embedding of each word piece.

Its package stores 65 MB of them compressed, and a book needs one in twenty. So they are unpacked once into a file
beside the compiled kernels, from which single rows are read.
"""

import os
import tempfile
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from alignment.numeric.kernels import Floats, Ints, cache_folder

PARTS, PART_ROWS, WIDTH = 17, 7530, 512  # piece n is row n // PARTS of part n % PARTS, a byte to each channel


class PieceTable:
    def __init__(self, packed: Mapping[str, NDArray[Any]], name: str) -> None:
        self._scales, self._offsets = packed["scale"][:, None], packed["lo"][:, None]
        self._file: int | None = None
        try:
            self._file = os.open(_unpacked(packed, cache_folder() / name), os.O_RDONLY)
        except OSError:  # a read-only installation, or a full disk
            self._bytes = np.concatenate([packed[f"q{part + 1}"] for part in range(PARTS)])

    def read(self, pieces: Ints) -> Floats:
        """Returns [piece, channel]."""
        parts = pieces % PARTS
        rows = parts * PART_ROWS + pieces // PARTS
        if self._file is None:
            quantised = self._bytes[rows]
        else:
            content = b"".join([os.pread(self._file, WIDTH, row * WIDTH) for row in rows.tolist()])
            quantised = np.frombuffer(content, np.uint8).reshape(-1, WIDTH)
        embedded: Floats = quantised * self._scales[parts] + self._offsets[parts]
        return embedded


def _unpacked(packed: Mapping[str, NDArray[Any]], path: Path) -> Path:
    if not path.is_file() or path.stat().st_size != PARTS * PART_ROWS * WIDTH:
        path.parent.mkdir(parents=True, exist_ok=True)
        # Under another name until it is whole, since other processes may be starting too.
        with tempfile.TemporaryDirectory(dir=path.parent) as folder:
            with Path(folder, path.name).open("wb") as file:
                for part in range(PARTS):
                    file.write(packed[f"q{part + 1}"].tobytes())
                file.flush()
                os.fsync(file.fileno())
            Path(file.name).replace(path)
    return path
