"""One site for each set-up, shared by all the fault tests."""

from contextlib import ExitStack

import pytest

pytest.register_assert_rewrite("tests.faults.world")

from tests.faults.world import World  # noqa: E402


def pytest_configure(config):
    config.addinivalue_line("markers", "only_on(set_up): a fault that the other set-up cannot have")


def pytest_collection_modifyitems(items):
    def applies(item):
        only = item.get_closest_marker("only_on")
        return only is None or item.callspec.params["shared_world"] in only.args

    items[:] = filter(applies, items)


@pytest.fixture(scope="module", params=["sqlite-and-folder", "postgresql-and-redis"])
def shared_world(request, tmp_path_factory):
    with ExitStack() as stack:
        yield World(stack, tmp_path_factory.mktemp("faults"), is_scaled=request.param == "postgresql-and-redis")


@pytest.fixture
def world(shared_world):
    shared_world.settle(shared_world.alignment)
    yield shared_world
    shared_world.orders.withdraw()
    shared_world.check_nothing_is_lost()
