"""The REST API and exports."""
