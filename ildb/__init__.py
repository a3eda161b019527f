"""The open property database for ionic liquids."""
