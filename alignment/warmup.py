"""Getting the slow starts over with: loading the encoder, and compiling or loading the kernels."""

import threading

from alignment.text.encoder import load_encoder
from alignment.types import Text

_WORDS = ("anna", "boris", "marseille", "1815", "piano", "hotel", "taxi", "radio", "opera", "tomato", "zebra")


def warm_up(vectors: bool = True) -> None:
    """Run every kernel of the default method once. After installing, this is when they are compiled."""
    from alignment.api import align

    # Lines of varied words and lengths, and enough of them to need the coarse search too.
    lines = [f"{_WORDS[n % 11]} {_WORDS[n % 7]} {n} " * (1 + n * n % 5) for n in range(180)]
    align(Text(lines, "en"), Text(lines, "fr"), vectors=False)
    if vectors:
        align(Text(lines[:3], "en"), Text(lines[:3], "fr"))


def preload() -> None:
    """Start loading the encoder, so that it overlaps with reading the books."""
    threading.Thread(target=lambda: load_encoder().encode(["a"]), daemon=True).start()
