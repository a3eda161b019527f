-- One row per measurement that is left out of `curated`, with its worst severity.
SELECT measurement_id, min(severity) AS severity  -- 'reject' sorts before 'suspect'
FROM flags
WHERE severity <> 'note'
GROUP BY measurement_id
