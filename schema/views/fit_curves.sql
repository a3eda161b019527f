-- One row per fit and step of a grid over its range, for plots; none for a fit with a pole.
-- A fit in T and another variable has a curve at each temperature of its points.
WITH isotherms AS (
    SELECT fit_id, list_distinct(list_transform(points, lambda p: round(p.t_k, 2))) AS temperatures
    FROM stored_fits
    UNION ALL
    SELECT fit_id, list_transform(points, lambda p: p.t_k) FROM printed_fits
),

curves AS (
    SELECT
        fits.*,
        along,
        unnest(if(along = 't_k' OR t_k IS NOT NULL, [t_k], temperatures)) AS curve_t_k
    FROM fits
    JOIN isotherms USING (fit_id)
    JOIN fit_models USING (model)
    WHERE NOT has_pole
),

grid AS (
    SELECT
        curves AS f,
        if(along = 't_k', _step(t_min_k, t_max_k, step), curve_t_k) AS t_k,
        if(along = 'p_kpa', _step(p_min_kpa, p_max_kpa, step), p_min_kpa) AS p_kpa,
        CASE along WHEN 'x_1' THEN _step(x_1_min, x_1_max, step) WHEN 't_k' THEN x_1_min END AS x_1,
        _step(molality_min, molality_max, step) AS molality
    FROM curves, range(101) AS steps(step)
)

SELECT f.fit_id, t_k, p_kpa, x_1, molality, fit_value(f, t_k, p_kpa, x_1, molality) AS value
FROM grid
