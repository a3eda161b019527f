-- One row per value that the learned estimators may be fitted to.
SELECT smiles, property, t_k, p_kpa, value, source
FROM curated
WHERE cation IS NOT NULL
    AND property IN (SELECT property FROM estimators WHERE trained)
ORDER BY ALL
