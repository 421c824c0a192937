import pytest

from reader.review.services import Editor


@pytest.fixture
def editor(owner, aligned):
    return Editor(owner, aligned)


@pytest.fixture
def doubtful(aligned):
    """The passage "There were eleven." """
    return aligned.passages.get(reason="doubtful")
