"""Sentences as tokens, arrays and vectors, in any script."""
