"""Passes over a draft that are the same for every format: what is apparatus, a note or a heading."""
