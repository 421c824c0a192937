from contextlib import ExitStack

import pytest

from tests.reader.backups.offline_site import OfflineSite
from tests.servers import new_database


@pytest.fixture
def new_site(tmp_path):
    """`new_site("sqlite" | "postgresql", **environment)` is an empty site."""
    places = []
    with ExitStack() as databases:

        def make(database="sqlite", **environment):
            if database == "postgresql":
                environment["DATABASE_URL"] = databases.enter_context(new_database())
            places.append(OfflineSite(tmp_path / f"site-{len(places)}", **environment))
            return places[-1]

        yield make
