-- One row per step of each stored or published fit of a binary's property, the user's own first.
SELECT
    fit_id, model, published, source_ids, f.source, c.t_k, c.p_kpa,
    if(compound_id_1 = $first, x_1, 1 - x_1) AS x, molality, value
FROM fits AS f
JOIN fit_curves AS c USING (fit_id)
WHERE (compound_id_1, compound_id_2) IN (($first, $second), ($second, $first))
    AND property = $property
    AND if($model::VARCHAR IS NULL, NOT published, model = $model)
ORDER BY published, aic, fit_id, c.t_k, molality, x
