"""An installation that its user may not write to."""

import os
import subprocess
import sys

import pytest

from enface.environment import PACKAGE

READ_ONLY = 'mount --bind -o ro "$0" "$0" && exec "$@"'
COMPILE = """
from enface.startup import start_django
start_django()
import numba.extending
from alignment.search import lattice
print(next(filter(numba.extending.is_jitted, vars(lattice).values())).stats.cache_path)
"""


@pytest.mark.processes
def test_kernels_are_cached_in_the_data_folder(tmp_path):
    # A mount that only this process sees, since permissions would not stop root.
    read_only = ["unshare", "--map-root-user", "--mount", "sh", "-c", READ_ONLY, PACKAGE.parent]
    if sys.platform != "linux" or subprocess.run([*read_only, "true"], capture_output=True).returncode:
        pytest.skip("needs the right to make a mount namespace")
    environment = {"PATH": os.environ["PATH"], "ENFACE_DATA_DIR": str(tmp_path)}
    printed = subprocess.check_output([*read_only, sys.executable, "-P", "-c", COMPILE], env=environment, text=True)
    assert printed.startswith(str(tmp_path / "kernels"))
