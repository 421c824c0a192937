"""Training and scoring the word aligner."""
