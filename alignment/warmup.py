"""Getting the slow starts over with: loading the encoder, and compiling or loading the kernels."""

import atexit
import subprocess
import sys
import threading
from functools import cache
from importlib import import_module
from pathlib import Path

import numpy as np

from alignment.numeric import kernels
from alignment.text.encoder import load_encoder
from alignment.types import Text

# The default method reaches these modules' kernels last. They take a little under half of the time to compile.
LATE_KERNELS = ("lexicon", "word_hmm", "grid", "band", "token_features")
_WORDS = ("anna", "boris", "marseille", "1815", "piano", "hotel", "taxi", "radio", "opera", "tomato", "zebra")


def warm_up(vectors: bool = True) -> None:
    """Run every kernel of the default method once. After installing, this is when they are compiled."""
    from alignment.api import align

    _share_compiling()
    # Enough lines to need the coarse search too.
    align(*_texts(180), vectors=False)
    if vectors:
        align(*_texts(3))


def warm_up_phrases() -> None:
    """The same for word links and phrases."""
    from alignment.phrases.aligner import align_phrases

    source, target = _texts(12)
    align_phrases(list(zip(source.sentences, target.sentences, strict=True)), ("en", "fr"), vectors=False)


def preload(vectors: bool = True) -> None:
    """Start loading the engine and the encoder, so that it overlaps with reading the books."""
    _share_compiling()
    if vectors:
        threading.Thread(target=lambda: load_encoder().encode(["a"]), daemon=True).start()
    import_module("alignment.methods.crf.aligner")
    kernels.counting_sort(np.zeros(1, np.int32), 1)  # the first kernel to run makes numba load much of itself


def compile_late_kernels() -> None:
    """For a process of its own. The earlier kernels run as plain Python, which is quick on a few lines."""
    kernels.compile_only(LATE_KERNELS)
    from alignment.api import align

    align(*_texts(8))


def _texts(count: int) -> tuple[Text, Text]:
    """Lines of varied words and lengths."""
    lines = [f"{_WORDS[n % 11]} {_WORDS[n % 7]} {n} " * (1 + n * n % 5) for n in range(count)]
    return Text(lines, "en"), Text(lines, "fr")


@cache
def _share_compiling() -> None:
    """Numba compiles on one core. So if it has to begin, a second process takes the kernels that come last."""
    kernels.on_compiling(lambda module: module.endswith((".kernels", ".seeds", ".coarse")) and _start_helper())


@cache
def _start_helper() -> None:
    program = f"import sys; sys.path.insert(0, sys.argv[1]); import {__name__} as w; w.compile_late_kernels()"
    quiet = subprocess.DEVNULL
    # It only fills the cache. If it fails, this process compiles those kernels when it reaches them.
    command = [sys.executable, "-P", "-c", program, str(Path(__file__).parents[1])]
    helper = subprocess.Popen(command, stdin=quiet, stdout=quiet, stderr=quiet)
    threading.Thread(target=helper.wait, daemon=True).start()
    atexit.register(helper.kill)
