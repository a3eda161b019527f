"""Plots that are fit for a paper."""
