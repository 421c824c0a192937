"""Gold alignments, and fitting and scoring weights on them."""
