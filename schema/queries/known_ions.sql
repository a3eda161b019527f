-- One row per ion of the database's ionic liquids, but for those of double salts.
WITH ions AS (
    SELECT 'cation' AS side, cation AS smiles FROM stored_compounds WHERE is_ionic_liquid
    UNION
    SELECT 'anion', anion FROM stored_compounds WHERE is_ionic_liquid
)

SELECT side, smiles
FROM ions
WHERE NOT contains(smiles, '.')
ORDER BY ALL
