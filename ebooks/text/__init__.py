"""Tools for running text that parsers and structure passes share: paragraphs, inline marks, sentences."""
