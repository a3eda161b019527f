-- One row per step of a Redlich-Kister fit to `_points`, over their range; none if they are too few.
WITH fitted AS (SELECT fit_redlich_kister(x, y) AS fit, min(x) AS low, max(x) AS high FROM _points),

grid AS (SELECT fit, _step(low, high, step) AS x FROM fitted, range(101) AS steps(step))

SELECT x, fit_value(fit, x_1 := x) AS value
FROM grid
WHERE value IS NOT NULL
ORDER BY x
