"""Imports and exports of whole books. The pages and the REST API both call these."""
