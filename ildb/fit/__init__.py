"""Correlations fitted to measurements, and those that papers print."""
