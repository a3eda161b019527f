"""Data sets for machine learning."""

from ildb.api.core import Core


class Exporting(Core):
    pass
