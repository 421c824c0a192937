"""What release 0.1.0 wrote still works: weights files, migrations and queued messages. Never edit `0.1.0/`."""

import hashlib
import json
import shutil
import zipfile
from pathlib import Path

import pytest

from enface.cli import main
from tests.client import ENGLISH, FRENCH, Client
from tests.sites import Command

ROOT = Path(__file__).parents[2]
RELEASED = Path(__file__).with_name("0.1.0")
MIGRATIONS = [line.split() for line in (RELEASED / "migrations.sha256").read_text().splitlines()]
LINES = 30


@pytest.fixture
def run_with_weights(tmp_path, capsys):
    """Runs a command on a short parallel text with one of the release's weights files, and returns its output."""

    def run(command, weights, *options):
        with zipfile.ZipFile(RELEASED / "weights.zip") as archive:
            weights_path = archive.extract(f"{weights}.json", tmp_path)
        source, target = tmp_path / "en.txt", tmp_path / "fr.txt"
        source.write_text("\n".join(ENGLISH[:LINES]))
        target.write_text("\n".join(FRENCH[:LINES]))
        assert main([command, str(source), str(target), "--weights", weights_path, *options]) == 0
        return capsys.readouterr().out

    return run


@pytest.mark.parametrize("options", [[], ["--no-vectors"]], ids=["vectors", "no-vectors"])
@pytest.mark.parametrize("method", ["crf", "crf-lbp"])
def test_released_sentence_weights_load_and_align(run_with_weights, method, options):
    links = json.loads(run_with_weights("align", method, "--method", method, "--sentences", "--format=json", *options))
    pairs = [(link["source"], link["target"]) for link in links["links"]]
    assert pairs == [([english], [french]) for english, french in zip(ENGLISH[:LINES], FRENCH[:LINES], strict=True)]


@pytest.mark.parametrize("options", [[], ["--no-vectors"]], ids=["vectors", "no-vectors"])
def test_released_word_weights_load_and_align(run_with_weights, options):
    lines = run_with_weights("words", "words", *options).splitlines()
    assert len(lines) == LINES
    # Word 6 of each line is the number of crates.
    assert all("6-6" in line.split() for line in lines)


@pytest.mark.parametrize(("digest", "path"), MIGRATIONS, ids=[path for _, path in MIGRATIONS])
def test_a_released_migration_is_unchanged(digest, path):
    assert hashlib.sha256((ROOT / path).read_bytes()).hexdigest() == digest


@pytest.mark.processes
def test_a_worker_runs_a_job_that_the_release_queued(start_site, tmp_path):
    # Jobs never go stale here, so the sweep sends no new message and only the released one can start the job.
    environment = {"ENFACE_JOB_STALE_SECONDS": "86400"}
    site = start_site("--workers", "0", **environment)
    client = Client(site)
    alignment = client.upload()
    assert alignment["job"]["id"] == 1  # the job that the released message names

    queue = site.data_dir / "queue"
    shutil.rmtree(queue)
    queue.mkdir()
    message = queue / "1797760412981803739-14c5657c54e845a390d67c511933caad.celery.json"
    shutil.copy(RELEASED / "message.json", message)

    worker = Command(tmp_path, ["worker"], environment)
    try:
        assert client.ended(alignment["job"])["state"] == "done"
    finally:
        worker.stop()
    assert not message.exists()
    assert client.whole_links(alignment)
