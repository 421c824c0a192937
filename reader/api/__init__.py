"""Ways in and out for other programs: exports, imports, tokens and the REST API."""
