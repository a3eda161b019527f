-- One row per estimator and source that it covers.
SELECT
    estimator, property, source,
    unnest(_score(predicted, value, system_key, in_range, in_sample))
FROM scored_values
GROUP BY estimator, property, source
HAVING count(predicted) > 0
