"""Word links, word cards and saved words."""
