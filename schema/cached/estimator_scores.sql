-- One row per estimator. Kept, because it takes every prediction of every estimator.
WITH scored AS (
    SELECT estimator, unnest(_score(predicted, value, system_key, in_range, in_sample))
    FROM scored_values
    GROUP BY estimator
)

SELECT
    e.estimator,
    e.property,
    scored.* EXCLUDE (estimator) REPLACE (
        coalesce(n, 0) AS n,
        coalesce(liquids, 0) AS liquids,
        coalesce(n_in_range, 0) AS n_in_range,
        coalesce(n_unseen, 0) AS n_unseen
    ),
    if(e.trained, 'unseen liquids', 'all liquids') AS scored_on
FROM estimators AS e
LEFT JOIN scored USING (estimator)
