-- One row per value in `mixtures` and estimator of its property.
WITH estimates AS (
    SELECT
        mixtures.*,
        e.estimator,
        finite($predicted) AS predicted,
        coalesce($in_range, false) AS inside,
        coalesce(m.in_sample, false) AS seen
    FROM mixtures
    LEFT JOIN mixture_inputs AS m USING (measurement_id)
    JOIN estimators AS e ON e.property = mixtures.property AND e.kind = 'mixture'
)

SELECT
    * EXCLUDE (inside, seen),
    finite(100 * (predicted / value - 1)) AS deviation_pct,
    inside AND predicted IS NOT NULL AS in_range,
    seen AS in_sample
FROM estimates
