-- One row per pair of ions with a melting point. Hydrates and other adducts stay out.
SELECT melting.*
FROM liquid_melting_points AS melting
JOIN stored_compounds AS c USING (compound_id)
WHERE c.is_salt AND len(string_split(c.smiles, '.')) = c.cation_count + c.anion_count
