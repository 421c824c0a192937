"""Flagged passages, corrections and their history."""
