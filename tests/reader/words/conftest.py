import pytest

from tests.reader.words.farm import make_farm


@pytest.fixture
def farm(owner):
    return make_farm(owner)
