"""Fits to the data."""

from ildb.api.core import Core


class Analysis(Core):
    pass
