"""What the manual says can be run, and lists what there is."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest
from translate.storage.tmx import tmxfile

from ebooks.exports import FORMATS
from reader.api.v1.correction_serializers import CORRECTIONS
from reader.api.v1.errors import REFUSAL_STATUSES
from reader.api.v1.urls import urlpatterns
from tests.ebooks.exports.books import unzipped
from tests.sites import TIMEOUT_SECONDS

DOCS = Path(__file__).parents[3] / "docs"
MANUAL = (DOCS / "api.md").read_text()
MAKE_TOKEN = (
    "from reader.accounts.models import User; from reader.api.tokens import create_token;"
    "print(create_token(User.objects.create_user('owner'), 'test'))"
)


def examples(language):
    return "\n".join(re.findall(f"(?s)```{language}\n(.*?)```", MANUAL))


def run(*command, **options):
    finished = subprocess.run(command, capture_output=True, text=True, timeout=TIMEOUT_SECONDS, **options)
    assert finished.returncode == 0, finished.stdout + finished.stderr
    return finished.stdout


@pytest.mark.processes
def test_the_walk_through_runs_from_upload_to_export(start_site, tmp_path):
    site = start_site()
    token = run(sys.executable, "-m", "enface", "manage", "shell", "-v0", "-c", MAKE_TOKEN, env=site.environment)
    environment = {"PATH": os.environ["PATH"], "SITE": site.url, "TOKEN": token.strip()}
    printed = run("bash", "-euo", "pipefail", "-c", examples("bash"), env=environment, cwd=tmp_path).splitlines()

    assert printed[1] == '["Nobody waved.","Personne ne fit signe."]'
    assert printed[3:] == ["Marthe counted the 11 lamps on the quay.", "undid “merged two links”"]
    (unit,) = tmxfile.parsestring((tmp_path / "reviewed.tmx").read_bytes()).units
    assert unit.source == "The ferry left Marseille at six. Nobody waved."
    assert b"<table" in unzipped((tmp_path / "ferry.epub").read_bytes())["book/chapter-1.xhtml"]


@pytest.mark.processes
def test_the_python_example_runs_without_django():
    printed = run(sys.executable, "-c", examples("python") + "import sys; print('django' in sys.modules)").splitlines()
    assert printed[1].startswith("['Nobody waved.'] ['Personne ne fit signe.'] ")
    assert (
        printed[3]
        == "The ferry left the harbour at six in the morning,  | Le bac quitta le port à six heures du matin, "
    )
    assert printed[5:] == ["False"]


def test_the_manual_lists_every_route_action_status_and_format():
    routes = {
        re.sub("<int:.*?>", "ID", str(each.pattern)).replace("<str:file_format>", "FORMAT")
        for each in urlpatterns[2:-1]
    }
    assert set(re.findall(r"(?m)^\| `(\S+/)` \|", MANUAL)) == routes
    assert all(f"`{action}`" in MANUAL for action in CORRECTIONS)
    assert all(re.search(rf"(?m)^\|[^|]*{status}.*`{code}`", MANUAL) for code, status in REFUSAL_STATUSES.items())
    exports = (DOCS / "exports.md").read_text()
    assert all(re.search(f"`{name}`.*`{each.extension}`", exports) for name, each in FORMATS.items())
