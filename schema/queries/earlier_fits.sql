-- One row per stored fit of a model, with what decides whether a new fit replaces it.
SELECT
    fit_id, model, property, derived, source_id, label, compound_id_1, compound_id_2,
    flatten(list_transform(points, lambda p: p.measurement_ids)) AS measurement_ids
FROM stored_fits
WHERE model = ?
