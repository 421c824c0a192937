"""Real books and gold data, which are other people's work and live beside the checkout."""

import os

import pytest

from benchmarks.data import SHARED

__all__ = ["SHARED", "needs_shared"]

# In CI the folder must be there, so its absence fails instead of skipping.
needs_shared = pytest.mark.skipif(
    not SHARED.is_dir() and os.environ.get("CI") != "true",
    reason="needs the gold data and books in ../shared, which are not part of the project",
)
