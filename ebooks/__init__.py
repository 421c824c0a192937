"""Book files in and out."""
