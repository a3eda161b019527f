-- One row per estimator and liquid or mixture that it covers.
SELECT
    estimator, property, liquid,
    unnest(_score(predicted, value, system_key, in_range, in_sample))
FROM scored_values
GROUP BY estimator, property, liquid
HAVING count(predicted) > 0
