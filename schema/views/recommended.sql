-- One row per liquid and property with a recommended value, at the state in its range that is
-- nearest to 298.15 K and 101.325 kPa.
WITH states AS (
    SELECT
        *,
        CASE
            WHEN curve.region IS NULL THEN NULL
            WHEN _in_region(curve.region, 298.15, p_kpa) THEN 298.15
            ELSE greatest(t_min_k, least(t_max_k, 298.15))
        END::DOUBLE AS t_k
    FROM (
        SELECT *, if(curve.region[1].p_from_kpa <= 101.325, 101.325, p_min_kpa)::DOUBLE AS p_kpa
        FROM recommended_curves
    )
),

evaluated AS (SELECT *, _curve_at(curve, t_k, p_kpa) AS found FROM states)

SELECT
    liquid,
    smiles,
    property,
    t_k,
    p_kpa,
    found.value AS value,
    found.lower AS lower,
    found.upper AS upper,
    (found.upper - found.lower) / 2 AS uncertainty,
    len(source_ids) AS n_sources,
    n_values,
    t_min_k,
    t_max_k,
    p_min_kpa,
    p_max_kpa,
    compound_id,
    source_ids
FROM evaluated
