"""Compiled kernels, threads and small networks. Nothing here knows about text."""
