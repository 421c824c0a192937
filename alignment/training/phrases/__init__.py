"""Training the phrase aligner."""
