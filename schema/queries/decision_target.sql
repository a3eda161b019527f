-- One row per measurement or data set among $ids, in words.
WITH named AS (
    SELECT * FROM described_values
    WHERE measurement_id IN (SELECT unnest($ids)) OR dataset_id IN (SELECT unnest($ids))
)

SELECT
    measurement_id AS target_id,
    'measurement' AS scope,
    concat(property, ' of ', liquid, ' = ' || value, ' at ' || t_k || ' K', ', in ', source) AS target
FROM named
UNION ALL
SELECT dataset_id, 'dataset', min(concat(property, ' of ', liquid, ', in ', source))
FROM named
GROUP BY dataset_id
