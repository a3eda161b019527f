"""From the records of a reader to stored rows: identification, mole fractions and identity."""
