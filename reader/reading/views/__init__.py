"""Pages and the requests that their scripts make."""
