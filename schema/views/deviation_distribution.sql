-- One row per estimator and limit: the share of its predictions that deviate by no more.
SELECT
    estimator,
    property,
    within_pct,
    count(*) AS n,
    share_within(predicted, value, within_pct) AS share_pct
FROM scored_values
CROSS JOIN unnest([1, 2, 4, 5, 8, 10, 20, 50]) AS limits(within_pct)
WHERE predicted IS NOT NULL
GROUP BY estimator, property, within_pct
ORDER BY estimator, within_pct
