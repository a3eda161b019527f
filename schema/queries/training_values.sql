-- One row per value that the learned estimators may be fitted to. A row without a value stands for
-- a liquid that curation left out for being far from an estimate, which the intervals allow for.
SELECT smiles, property, t_k, p_kpa, value, source
FROM (
    SELECT smiles, cation, property, t_k, p_kpa, value, source FROM curated
    UNION ALL BY NAME
    SELECT DISTINCT smiles, cation, property
    FROM pure JOIN flags USING (measurement_id) ANTI JOIN curated USING (compound_id, property)
    WHERE rule IN ('off_estimate', 'off_trend')
)
WHERE cation IS NOT NULL
    AND property IN (SELECT property FROM estimators WHERE trained)
ORDER BY ALL
