"""One parser a file. Each turns bytes or text into a `Draft`."""
