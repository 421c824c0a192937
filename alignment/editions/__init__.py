"""What whole editions need around a method: the order of their parts, title pages and headings."""
