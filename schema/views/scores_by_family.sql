-- One row per estimator and pair of ion families that it covers.
SELECT
    estimator, property, cation_family, anion_family,
    unnest(_score(predicted, value, system_key, in_range, in_sample))
FROM scored_values
GROUP BY estimator, property, cation_family, anion_family
HAVING count(predicted) > 0
