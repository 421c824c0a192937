"""Import text that is already split into sentences, or already aligned."""
