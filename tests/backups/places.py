"""A site that is not running, and the real commands run on it."""

import json
import os
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).parents[2]
FROZEN = Path(__file__).with_name("frozen")
FOR_TESTS = {"DJANGO_SETTINGS_MODULE", "DJANGO_ALLOW_ASYNC_UNSAFE", "DATABASE_URL"}


class Place:
    def __init__(self, folder, **environment):
        self.folder = folder
        inherited = {name: value for name, value in os.environ.items() if name not in FOR_TESTS}
        self.environment = inherited | {"ENFACE_DATA_DIR": str(folder), "CELERY_BROKER_URL": "memory://"} | environment

    def run(self, *arguments):
        command = [sys.executable, "-m", "enface", *map(str, arguments)]
        return subprocess.run(command, env=self.environment, cwd=ROOT, capture_output=True, text=True)

    def succeed(self, *arguments):
        result = self.run(*arguments)
        assert result.returncode == 0, result.stderr
        return result.stdout

    def refusal(self, *arguments):
        result = self.run(*arguments)
        assert result.returncode == 1 and result.stderr.count("\n") == 1, result.stderr
        return result.stderr

    def evaluate(self, expression):
        """Its value inside the site, where `populating` and `examining` are imported."""
        code = f"import json; from tests.backups import examining, populating; print(json.dumps({expression}))"
        return json.loads(self.succeed("manage", "shell", "--no-imports", "-c", code))
