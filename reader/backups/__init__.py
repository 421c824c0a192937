"""Writes a whole site to one archive, and loads an archive into an empty site.

An archive names the migrations that its rows were written under. Restoring builds that schema, loads the rows, and
migrates on, so an old archive opens for as long as its migrations exist. Nothing here knows any app's models.
"""
