-- One row per compound.
SELECT * FROM stored_compounds
