"""The forward pass for single words, against the encoder's own."""

from importlib.resources import files

import numpy as np
import pytest
from usem3.backends import NumpyBackend

from alignment.text.encoder import load_encoder
from alignment.text.piece_table import PieceTable
from alignment.text.pieces import word_pieces

pytestmark = pytest.mark.slow

WEIGHTS = str(files("usem3") / "resources" / "weights.npz")
WORDS = ["ferry", "Marthe", "réverbères", "переправа", "渡し船", "1815", "Donaudampfschifffahrtsgesellschaft", "", "a"]


def test_it_gives_the_packages_own_vectors():
    words = WORDS * 100
    expected = NumpyBackend(WEIGHTS, word_pieces()).encode(words)
    np.testing.assert_allclose(load_encoder().encode(words), expected, atol=1e-5)
    assert load_encoder().encode([]).shape == (0, expected.shape[1])


@pytest.mark.slow
def test_a_cut_table_is_unpacked_again_and_an_unwritable_folder_does_no_harm(tmp_path, monkeypatch):
    (tmp_path / "table").write_bytes(b"cut short")
    pieces, found = np.array([0, 18, 127_999]), []
    for folder in tmp_path, tmp_path / "table" / "not a folder":
        monkeypatch.setenv("NUMBA_CACHE_DIR", str(folder))
        found.append(PieceTable(np.load(WEIGHTS), "table").read(pieces))
    assert np.array_equal(*found) and found[0].std() > 0
