"""The pages and requests about words."""
