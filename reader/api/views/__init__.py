"""The pages for exports, imports, tokens and the API's documentation."""
