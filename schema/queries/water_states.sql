-- One row per state at which the table `$needs` needs a value of pure water.
SELECT DISTINCT compound_id, t_k, p_key
FROM $needs
WHERE p_key >= 0 AND compound_id IN (SELECT compound_id FROM stored_compounds WHERE smiles = 'O')
