"""Summaries, searches, plots, reports and citations."""

from ildb.api.core import Core


class Viewing(Core):
    pass
