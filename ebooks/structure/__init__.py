"""Format-independent passes over a `ParsedFile` that find apparatus, notes, headings, chapters and sentences."""
