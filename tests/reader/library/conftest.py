import pytest


@pytest.fixture
def stored_files(settings, tmp_path):
    """Lists what is in storage, which starts empty."""
    settings.MEDIA_ROOT = tmp_path / "files"
    return lambda: [path for path in settings.MEDIA_ROOT.rglob("*") if path.is_file()]
