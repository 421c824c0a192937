"""Keeping a book on a device, to read it without a network."""
