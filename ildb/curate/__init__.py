"""Flags with reasons, and people's decisions."""
