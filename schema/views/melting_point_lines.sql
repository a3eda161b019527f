-- One row per target and reference ion with three or more pairs: the line
-- Tm(target salt) = intercept_k + slope * Tm(reference salt) of Valderrama and Rojas 2012.
WITH fitted AS (
    SELECT
        *,
        count(*) OVER line AS n,
        regr_intercept(tm_target_k, tm_reference_k) OVER line AS intercept_k,
        regr_slope(tm_target_k, tm_reference_k) OVER line AS slope,
        1 / n + pow(tm_reference_k - avg(tm_reference_k) OVER line, 2)
            / regr_sxx(tm_target_k, tm_reference_k) OVER line AS leverage
    FROM melting_point_pairs
    WINDOW line AS (PARTITION BY varied, target, reference, target_name, reference_name)
    QUALIFY n >= 3 AND isfinite(slope)
),

predicted AS (
    SELECT
        *,
        intercept_k + slope * tm_reference_k AS fitted_k,
        -- In least squares, a point's residual when left out is its residual / (1 - leverage).
        CASE WHEN leverage < 1 - 1e-9
            THEN tm_target_k - (tm_target_k - fitted_k) / (1 - leverage)
        END AS left_out_k
    FROM fitted
)

SELECT
    varied, target_name, reference_name, n, intercept_k, slope,
    r2(fitted_k, tm_target_k) AS r2,
    ard(fitted_k, tm_target_k) AS ard,
    aard(fitted_k, tm_target_k) AS aard,
    max_deviation(fitted_k, tm_target_k) AS max_deviation,
    CASE WHEN count(left_out_k) = n THEN aard(left_out_k, tm_target_k) END AS aard_left_out,
    CASE WHEN count(left_out_k) = n THEN mae(left_out_k, tm_target_k) END AS mae_left_out_k,
    min(tm_reference_k) AS tm_reference_min_k,
    max(tm_reference_k) AS tm_reference_max_k,
    target,
    reference
FROM predicted
GROUP BY varied, target_name, reference_name, target, reference, n, intercept_k, slope
