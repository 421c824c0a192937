"""Parsers for the book formats. Each turns bytes or text into a `ParsedFile`."""
