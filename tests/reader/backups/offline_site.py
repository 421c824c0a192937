"""A site that is not running, and the real commands run on it."""

import json
import subprocess
from pathlib import Path

from tests.sites import ENFACE, site_environment

ROOT = Path(__file__).parents[3]
FROZEN = Path(__file__).with_name("frozen")


class OfflineSite:
    def __init__(self, folder, **environment):
        self.folder = folder
        self.environment = site_environment(folder) | {"CELERY_BROKER_URL": "memory://"} | environment

    def run(self, *arguments):
        command = [*ENFACE, *map(str, arguments)]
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
        """Evaluates the expression inside the site, where `site_data` and `site_checks` are imported."""
        code = f"import json; from tests.reader.backups import site_checks, site_data; print(json.dumps({expression}))"
        return json.loads(self.succeed("manage", "shell", "--no-imports", "-c", code))
