"""Text that is already cut into sentences or aligned."""
