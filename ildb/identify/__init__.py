"""From the text that names a compound to its structure."""
