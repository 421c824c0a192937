"""The whole `enface align` process, against the time that the encoder alone needs for the same sentences."""

import os
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

from usem3 import USE

from alignment.warmup import warm_up, warm_up_phrases
from benchmarks.data import SHARED
from benchmarks.peers import gale_church
from ebooks import Document, read_path

BOVARY = SHARED / "books/madame-bovary/fr.txt", SHARED / "books/madame-bovary/en.txt"
MONTE_CRISTO = SHARED / "books/monte-cristo/fr", SHARED / "books/monte-cristo/en.txt"
ALICE = SHARED / "books/alice/en.txt", SHARED / "books/alice/fr.txt"
RUNS = 3


@dataclass(frozen=True)
class Cost:
    seconds: float
    cpu_seconds: float
    megabytes: float


def align_once(files: tuple[Path, Path], *options: str, cache: str = "") -> Cost:
    """`cache` is a folder for the compiled kernels, in place of the usual one."""
    # A small process starts it, since a child's peak memory counts from its parent's at the fork.
    meter = (
        "import resource, subprocess, sys, time; start = time.perf_counter();"
        "subprocess.run(sys.argv[1:], stdout=subprocess.DEVNULL, check=True);"
        "used = resource.getrusage(resource.RUSAGE_CHILDREN);"
        "print(time.perf_counter() - start, used.ru_utime + used.ru_stime, used.ru_maxrss)"
    )
    command = [sys.executable, "-c", meter, sys.executable, "-m", "enface", "align", *map(str, files), *options]
    environment = {**os.environ, "NUMBA_CACHE_DIR": cache} if cache else None
    seconds, cpu_seconds, memory = map(float, subprocess.check_output(command, env=environment).split())
    return Cost(seconds, cpu_seconds, memory / (1e6 if sys.platform == "darwin" else 1e6 / 1024))


def median_cost(files: tuple[Path, Path], runs: int, *options: str) -> Cost:
    return sorted((align_once(files, *options) for _ in range(runs)), key=lambda cost: cost.seconds)[runs // 2]


def words_in(documents: list[Document]) -> int:
    return sum(len(sentence.text.split()) for document in documents for sentence in document.sentences())


def repeated(document: Document, times: int, path: Path) -> Path:
    paragraphs = (
        " ".join(sentence.text for sentence in block.sentences) for block in document.blocks() if block.sentences
    )
    path.write_text("".join(paragraph + "\n\n" for paragraph in paragraphs) * times, encoding="utf-8")
    return path


def main() -> None:
    warm_up()
    warm_up_phrases()
    bovary = [read_path(path) for path in BOVARY]
    source, target = ([sentence.text for sentence in document.sentences()] for document in bovary)
    encoder = USE(threads=os.cpu_count())
    encoder.encode("Load the weights first.")
    start = time.perf_counter()
    encoder.encode(source + target)
    floor = time.perf_counter() - start
    start = time.perf_counter()
    gale_church(source, target)
    peer = time.perf_counter() - start
    print(f"Bovary's {len(source) + len(target)} sentences: encoder alone {floor:.1f} s, galechurch {peer:.1f} s")

    base = median_cost(BOVARY, RUNS)
    print(f"enface align, as a share of the encoder's time: {base.seconds / floor:.3f}")
    phrases = median_cost(BOVARY, RUNS, "--phrases")
    share = (phrases.seconds - base.seconds) / floor
    print(f"Its words and phrases add: {share:.3f}, with a peak of {phrases.megabytes:.0f} MB")
    with tempfile.TemporaryDirectory() as empty:
        first, second = (align_once(ALICE, cache=empty).seconds for _ in range(2))
    print(f"Alice after installing: {first:.1f} s, or {first / floor:.2f} of the encoder's time; then {second:.1f} s")
    print(f"{'':16}{'size':>6}{'seconds':>9}{'CPU s':>7}{'MB':>6}{'time per word':>15}{'memory per word':>17}")

    def show(name: str, size: float, cost: Cost) -> None:
        time_ratio, memory_ratio = cost.seconds / base.seconds / size, cost.megabytes / base.megabytes / size
        costs = f"{cost.seconds:9.1f}{cost.cpu_seconds:7.1f}{cost.megabytes:6.0f}"
        print(f"{name:16}{size:6.1f}{costs}{time_ratio:15.2f}{memory_ratio:17.2f}", flush=True)

    show("Bovary", 1, base)
    size = words_in([read_path(path) for path in MONTE_CRISTO]) / words_in(bovary)
    show("Monte-Cristo", size, median_cost(MONTE_CRISTO, RUNS))
    with tempfile.TemporaryDirectory() as folder:
        for times in (5, 10):
            one, other = (repeated(document, times, Path(folder, f"{document.language}.txt")) for document in bovary)
            show(f"Bovary {times} times", times, align_once((one, other)))


if __name__ == "__main__":
    main()
