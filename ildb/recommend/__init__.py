"""Recommended values: one correlation for each liquid and property, with its interval."""
