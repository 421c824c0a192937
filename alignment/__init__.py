"""Sentences in, links out."""
