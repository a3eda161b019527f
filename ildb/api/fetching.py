"""Downloading from NIST."""

from ildb.api.loading import Loading


class Fetching(Loading):
    pass
