"""Wiring: settings, addresses, the Celery app and the `enface` command."""
