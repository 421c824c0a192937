"""The product's settings on a throw-away data folder. Set DATABASE_URL to test on PostgreSQL."""

import atexit
import os
import shutil
import tempfile

os.environ["ENFACE_DATA_DIR"] = tempfile.mkdtemp(prefix="enface-tests-")
atexit.register(shutil.rmtree, os.environ["ENFACE_DATA_DIR"], ignore_errors=True)
# Jobs wait until a test runs them; the tests of real workers start their own site.
os.environ["CELERY_BROKER_URL"] = "memory://"
# Playwright's synchronous API keeps an event loop running in the test's thread.
os.environ["DJANGO_ALLOW_ASYNC_UNSAFE"] = "true"

from enface.settings import *  # noqa: E402, F403
from enface.settings import DATA_DIR, DATABASES  # noqa: E402

DATABASES["default"]["CONN_MAX_AGE"] = 0
if DATABASES["default"]["ENGINE"].endswith("sqlite3"):
    # A file, not memory, so that threads lock each other as they do in production.
    DATABASES["default"]["TEST"] = {"NAME": str(DATA_DIR / "test.sqlite3")}
    DATABASES["default"]["OPTIONS"]["init_command"] += "; PRAGMA synchronous=OFF"
else:
    DATABASES["default"]["OPTIONS"].setdefault("options", "-c synchronous_commit=off")

# Since jobs wait, a test with many books would fill its owner's queue.
JOBS_PER_USER = 0
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
