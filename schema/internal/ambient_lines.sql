-- One row per compound and property: a straight line in T through the values at ambient pressure.
SELECT
    smiles,
    property,
    avg(t_k) AS mean_t_k,
    avg(value) AS mean_value,
    -- Over less than a kelvin, a slope would be scatter.
    if(max(t_k) - min(t_k) >= 1, regr_slope(value, t_k), 0) AS slope,
    min(t_k) AS t_min_k,
    max(t_k) AS t_max_k
FROM pure
WHERE is_ambient(p_kpa) AND t_k IS NOT NULL AND smiles IS NOT NULL
GROUP BY smiles, property
