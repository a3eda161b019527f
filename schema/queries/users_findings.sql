-- One row per finding in _found, the result of a user's rule, with what it left out filled in.
WITH padded AS (
    FROM _found
    UNION ALL BY NAME
    SELECT NULL AS severity, NULL AS reason, NULL AS score, NULL AS likely_value WHERE false
)

SELECT DISTINCT
    measurement_id::VARCHAR AS measurement_id,
    $rule AS rule,
    coalesce(severity::VARCHAR, 'suspect') AS severity,
    coalesce(reason::VARCHAR, $reason) AS reason,
    finite(try_cast(score AS DOUBLE)) AS score,
    finite(try_cast(likely_value AS DOUBLE)) AS likely_value,
    coalesce(measurement_id::VARCHAR NOT IN (SELECT measurement_id FROM stored_measurements), true)
        AS unknown
FROM padded
ORDER BY ALL
