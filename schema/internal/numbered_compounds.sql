-- One row per compound, numbered from 0.
SELECT *, (row_number() OVER (ORDER BY compound_id) - 1)::INTEGER AS compound FROM stored_compounds
