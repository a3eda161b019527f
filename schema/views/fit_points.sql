-- One row per point of each of your own fits, with the fitted value.
WITH evaluated AS (
    SELECT
        fit_id,
        point,
        fit_value(f, point.t_k, point.p_kpa, point.x_1, point.molality, allow_poles := true) AS fitted
    FROM (SELECT * EXCLUDE (points, dataset_ids), unnest(points) AS point FROM own_fits) AS f
)

SELECT
    fit_id,
    point.t_k, point.p_kpa, point.x_1, point.molality, point.value,
    fitted,
    fitted - point.value AS residual,
    100 * relative_deviation(fitted, point.value) AS deviation_pct,
    point.measurement_ids
FROM evaluated
