-- One row per property of `pure` or `mixtures`, and whether some mixture has it.
SELECT property, bool_or(mixed) AS mixed
FROM (
    SELECT DISTINCT property, false AS mixed FROM pure
    UNION ALL
    SELECT DISTINCT property, true FROM mixtures
)
GROUP BY property
