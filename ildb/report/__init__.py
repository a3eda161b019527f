"""Seeing the data: summaries, searches, plots and HTML pages."""
