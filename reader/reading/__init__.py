"""The reading page, positions, bookmarks and search."""
