"""The REST API, its tokens, and the pages for imports and exports."""
