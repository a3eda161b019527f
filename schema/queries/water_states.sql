-- One row per state at which a value of pure water is needed.
SELECT DISTINCT t_k, p_key
FROM pure_needs
WHERE p_key >= 0 AND compound_id IN (SELECT compound_id FROM stored_compounds WHERE smiles = 'O')
