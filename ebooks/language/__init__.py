"""Language codes and names, and language detection."""
