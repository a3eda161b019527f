-- One row per value of a binary's $property that a source gives itself; x is that of $first.
SELECT
    source_id, mixtures.source, label, t_k, p_kpa, x_1,
    if(compound_id_1 = $first, x_1, 1 - x_1) AS x,
    value, uncertainty,
    coalesce(severity, '') AS severity
FROM mixtures
JOIN sources USING (source_id)
JOIN (SELECT dataset_id, unit FROM stored_datasets) USING (dataset_id)
LEFT JOIN severities USING (measurement_id)
WHERE (compound_id_1, compound_id_2) IN (($first, $second), ($second, $first))
    AND n_components = 2 AND property = $property AND unit = $unit AND t_k IS NOT NULL
ORDER BY source_id, t_k, x
