"""The reading page, positions, search and saved words."""
