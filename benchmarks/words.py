"""Word links: `enface words` beside eflomal, for error and time, and the word job on Madame Bovary.

`--variants` adds the other ways to run `enface words`.
"""

import json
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

from alignment.training.words.gold import GoldText, read_gold
from alignment.training.words.train import held_out_weights
from alignment.words.symmetrise import Cell, refined
from benchmarks.data import SHARED
from benchmarks.sites import temporary_site
from ebooks.volumes import read_files

SETS = ("tales-fr-en", "hansards-en-fr")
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
    """A gold set with the book appended, as two files in a folder."""

    name: str
    texts: list[GoldText]
    folder: Path

    def write(self, book: Sequence[GoldText]) -> None:
        oriented = filter(None, (text.oriented(self.texts[0].languages) for text in book))
        pairs = [pair for text in (*self.texts, *oriented) for pair in text.pairs]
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
        scorer = [sys.executable, str(SHARED / "tools/score"), str(SHARED / "gold/words" / self.name)]
        return float(json.loads(subprocess.check_output([*scorer, str(self.folder), "--json"]))["pooled"]["aer"])

    def enface(self, *options: str) -> tuple[float, Cost]:
        links, (source, target) = {}, self.texts[0].languages
        command = [sys.executable, "-m", "enface", "words", "source", "target", *options]
        command += ["--source-language", source, "--target-language", target]
        for text in self.texts:
            with timed() as cost:
                output = subprocess.check_output(
                    [*command, "--weights", f"{text.name}.json"], cwd=self.folder, text=True
                )
            links[text.name] = parse(output)
        return self.error(links), cost

    def eflomal(self, program: str) -> tuple[float, Cost]:
        command = [program, "-s", "source", "-t", "target", "-f", "forward", "-r", "backward", "--overwrite"]
        with timed() as cost:
            subprocess.run(command, cwd=self.folder, check=True)
        directions = [parse((self.folder / name).read_text()) for name in ("forward", "backward")]
        combined: list[Links] = [list(map(set.intersection, *directions)), list(map(refined, *directions))]
        return min(self.error({text.name: links for text in self.texts}) for links in combined), cost


def parse(output: str) -> Links:
    lines = ((link.split("-") for link in line.split()) for line in output.splitlines())
    return [{(int(i), int(j)) for i, j in line} for line in lines]


def compare(folder: Path, variants: Sequence[str]) -> None:
    book = read_gold(SHARED / "gold/sentences/novels-en-fr")
    trials = [Trial(name, read_gold(SHARED / "gold/words" / name), folder) for name in SETS]
    for text, weights in held_out_weights([text for trial in trials for text in trial.texts] + book):
        (folder / f"{text.name}.json").write_text(weights.to_text())
    peer = shutil.which("eflomal-align", path=Path(sys.executable).parent) or shutil.which("eflomal-align")
    print(f"\n{'set':<16}{'aligner':<46}{'AER':>6}{'wall s':>8}{'CPU s':>8}{'wall ratio':>12}")
    for trial in trials:
        trial.write(book)
        rows = {"enface words": trial.enface()} | {f"enface words {each}": trial.enface(each) for each in variants}
        if peer:
            rows["eflomal, better of intersection and refined"] = trial.eflomal(peer)
        for name, (error, cost) in rows.items():
            ratio = cost.wall / rows["enface words"][1].wall
            print(f"{trial.name:<16}{name:<46}{error:>6.1f}{cost.wall:>8.1f}{cost.cpu:>8.1f}{ratio:>12.1f}", flush=True)
    if not peer:
        print("eflomal is not installed, so it was not run: pip install eflomal")


def measure_job() -> None:
    """Run in a process of its own, which like a worker aligns the sentences first."""
    with temporary_site():
        from reader.accounts.models import User
        from reader.library.job_runner import run_job
        from reader.library.models import Job
        from reader.library.services import books
        from reader.words.link_job import request_word_links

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
