"""What says that two words translate each other."""
