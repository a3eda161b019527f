"""Flags, decisions and recommended values."""

from ildb.api.core import Core


class Curation(Core):
    pass
