"""Bilingual dictionaries that an admin uploads, for every book in their two languages."""
