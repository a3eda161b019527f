-- One row per value of a pure liquid that is to be fitted.
SELECT
    source_id, source, property, false AS derived, coalesce($unit, unit) AS unit,
    compound_id AS compound_id_1, liquid AS name_1, smiles AS smiles_1, is_ionic_liquid,
    NULL::VARCHAR AS compound_id_2, NULL::VARCHAR AS name_2, NULL::VARCHAR AS smiles_2,
    t_k, p_kpa, value,
    [measurement_id] AS measurement_ids,
    [dataset_id] AS dataset_ids,
    NULL::VARCHAR AS caveat
FROM pure
JOIN (SELECT compound_id, is_ionic_liquid FROM stored_compounds) USING (compound_id)
JOIN (SELECT dataset_id, unit FROM stored_datasets) USING (dataset_id)
WHERE property = $property AND t_k IS NOT NULL AND $condition
