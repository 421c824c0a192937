"""Word links: `enface words` beside eflomal, for error and time, and the word job on Madame Bovary.

`--variants` adds the other ways to run `enface words`.
"""

import json
import math
import re
import resource
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from statistics import fmean

from alignment.training.words.gold import GoldText, read_gold
from alignment.words.symmetrise import Cell, refined
from benchmarks.data import SHARED
from benchmarks.sites import temporary_site
from benchmarks.word_sets import TRAINING_SETS, XLWA_SETS, book_for, held_out_word_weights
from ebooks.volumes import read_files

SURE = 0.9
VARIANTS = ("--no-vectors", "--symmetrisation=intersection", "--symmetrisation=refined")
Links = list[set[Cell]]


@dataclass
class Cost:
    wall: float = 0
    cpu: float = 0


@contextmanager
def timed() -> Iterator[Cost]:
    def cpu() -> float:
        return sum(sum(resource.getrusage(who)[:2]) for who in (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN))

    cost, before = Cost(), Cost(time.perf_counter(), cpu())
    yield cost
    cost.wall, cost.cpu = time.perf_counter() - before.wall, cpu() - before.cpu


@dataclass(frozen=True)
class Trial:
    """A gold set with its book appended, as two files in a folder."""

    name: str
    texts: list[GoldText]
    folder: Path

    def write(self) -> None:
        pairs = [*(pair for text in self.texts for pair in text.pairs), *book_for(self.name, self.texts[0])]
        for side in "source", "target":
            (self.folder / side).write_text("".join(" ".join(getattr(p, side)) + "\n" for p in pairs), encoding="utf-8")

    def error(self, links_for: dict[str, Links]) -> float:
        """By the independent scorer. Each text's lines are taken from the run that is named after it."""
        first = 0
        for text in self.texts:
            lines = links_for[text.name][first : first + len(text.pairs)]
            written = "".join(" ".join(f"{i}-{j}" for i, j in links) + "\n" for links in lines)
            (self.folder / f"{text.name}.txt").write_text(written)
            first += len(text.pairs)
        scorer = [sys.executable, str(SHARED / "tools/score"), str(SHARED / "gold" / self.name)]
        return float(json.loads(subprocess.check_output([*scorer, str(self.folder), "--json"]))["pooled"]["aer"])

    def enface(self, *options: str) -> tuple[float, float, Cost]:
        """The error rate, the precision of the links that readers are shown as sure, and the cost of one run."""
        links, sure, (source, target) = {}, {}, self.texts[0].languages
        command = [sys.executable, "-m", "enface", "words", "source", "target", "--probabilities", *options]
        command += ["--source-language", source, "--target-language", target]
        for text in self.texts:
            weights = held_out_word_weights().get(text.name)
            with timed() as cost:
                arguments = [*command, "--weights", str(weights)] if weights else command
                output = subprocess.check_output(arguments, cwd=self.folder, text=True)
            links[text.name], sure[text.name] = parse(output), parse(output, SURE)
        lines = [(text.name, pair) for text in self.texts for pair in text.pairs]
        right = [cell in pair.possible for number, (name, pair) in enumerate(lines) for cell in sure[name][number]]
        return self.error(links), 100 * fmean(right), cost

    def eflomal(self, program: str) -> tuple[float, float, Cost]:
        command = [program, "-s", "source", "-t", "target", "-f", "forward", "-r", "backward", "--overwrite"]
        with timed() as cost:
            subprocess.run(command, cwd=self.folder, check=True)
        directions = [parse((self.folder / name).read_text()) for name in ("forward", "backward")]
        combined: list[Links] = [list(map(set.intersection, *directions)), list(map(refined, *directions))]
        return min(self.error({text.name: links for text in self.texts}) for links in combined), math.nan, cost


def parse(output: str, min_probability: float = 0) -> Links:
    """Reads `0-1` and `0-1:0.97`."""
    lines = ((re.split("[-:]", link) for link in line.split()) for line in output.splitlines())
    return [{(int(i), int(j)) for i, j, *p in line if not p or float(p[0]) >= min_probability} for line in lines]


def compare(folder: Path, variants: Sequence[str]) -> None:
    peer = shutil.which("eflomal-align", path=Path(sys.executable).parent) or shutil.which("eflomal-align")
    print(f"\n{'set':<26}{'aligner':<46}{'AER':>6}{'sure right':>12}{'wall s':>8}{'CPU s':>8}{'wall ratio':>12}")
    errors = {}
    for name in (*TRAINING_SETS, *XLWA_SETS):
        trial = Trial(name, read_gold(SHARED / "gold" / name), folder)
        trial.write()
        rows = {"enface words": trial.enface()} | {f"enface words {each}": trial.enface(each) for each in variants}
        if peer:
            rows["eflomal, better of intersection and refined"] = trial.eflomal(peer)
        errors[name], _, own_cost = rows["enface words"]
        for aligner, (error, sure, cost) in rows.items():
            times = f"{cost.wall:>8.1f}{cost.cpu:>8.1f}{cost.wall / own_cost.wall:>12.1f}"
            print(f"{name:<26}{aligner:<46}{error:>6.1f}{sure:>12.1f}{times}", flush=True)
    print(f"Mean of the XL-WA sets: {fmean(errors[name] for name in XLWA_SETS):.1f}")
    if not peer:
        print("eflomal is not installed, so it was not run: pip install eflomal")


def measure_job() -> None:
    """Run in a process of its own, which like a worker aligns the sentences first."""
    with temporary_site():
        from reader.accounts.models import User
        from reader.library.job_runner import run_job
        from reader.library.models import Job
        from reader.library.services import books
        from reader.words.link_queue import request_word_links

        folder = SHARED / "books/madame-bovary"
        original, translation = (books.read_upload(read_files(folder / name)) for name in ("fr.txt", "en.txt"))
        alignment = books.create_book(User.objects.create_user("owner"), original, translation)
        print(f"{'Madame Bovary':<32}{'wall s':>8}{'CPU s':>8}{'peak MB so far':>16}")
        for step in "align the sentences", "link the words", "follow one correction":
            job = alignment.jobs.get(state=Job.State.QUEUED)
            with timed() as cost:
                run_job(job.pk)
            job.refresh_from_db()
            if job.state != Job.State.DONE:
                raise RuntimeError(job.error)
            peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
            print(f"{step:<32}{cost.wall:>8.1f}{cost.cpu:>8.1f}{peak:>16.0f}", flush=True)
            alignment.links.filter(pk=alignment.links.all()[3000].pk).update(words=None)
            request_word_links(alignment)


def main(variants: Sequence[str] = ()) -> None:
    # First, since on Linux a child's peak memory starts at its parent's.
    subprocess.run([sys.executable, "-c", "from benchmarks.words import measure_job; measure_job()"], check=True)
    with tempfile.TemporaryDirectory(prefix="enface-bench-") as folder:
        compare(Path(folder), variants)


if __name__ == "__main__":
    main(VARIANTS if "--variants" in sys.argv else ())
