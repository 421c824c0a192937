from contextlib import ExitStack

import pytest

from tests.reader.backups.places import Place
from tests.servers import new_database


@pytest.fixture
def new_place(tmp_path):
    """`new_place("sqlite" | "postgresql", **environment)` is an empty site."""
    places = []
    with ExitStack() as databases:

        def make(database="sqlite", **environment):
            if database == "postgresql":
                environment["DATABASE_URL"] = databases.enter_context(new_database())
            places.append(Place(tmp_path / f"site-{len(places)}", **environment))
            return places[-1]

        yield make
