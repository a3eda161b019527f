"""Downloading from NIST into a cache of raw replies. Parsing is left to `ildb.read`."""
