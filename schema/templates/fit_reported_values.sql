-- One row per value of a binary, as it was reported.
SELECT
    source_id, source, compound_id_1, compound_id_2, t_k, p_kpa, x_1, x_2,
    $factor * value AS value, $unit AS unit,
    NULL::INTEGER AS solute, NULL::DOUBLE AS molality, NULL::DOUBLE AS pure_1,
    NULL::DOUBLE AS pure_2, '' AS origins,
    false AS derived,
    [measurement_id] AS measurement_ids,
    [dataset_id] AS dataset_ids
FROM mixtures
JOIN (SELECT dataset_id, unit FROM stored_datasets) USING (dataset_id)
WHERE property = $property AND n_components = 2 AND x_1 BETWEEN 0 AND 1 AND t_k IS NOT NULL
