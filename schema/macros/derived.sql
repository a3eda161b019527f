-- Aggregate: standard uncertainty of the mean of repeats; NULL for fewer than two.
CREATE OR REPLACE MACRO repeat_uncertainty(value) AS
    stddev_samp(value::DOUBLE) / sqrt(count(value));

-- Aggregate: the stated uncertainty of repeats, which they share, widened by their scatter.
CREATE OR REPLACE MACRO _pooled_uncertainty(value, uncertainty) AS
    sqrt(avg(uncertainty) ** 2 + coalesce(var_samp(value) / count(value), 0));

-- Independent contributions to an uncertainty, added up.
CREATE OR REPLACE MACRO _quadrature(a, b, c := 0) AS sqrt(a * a + b * b + c * c);

-- How much the molar refraction changes with n, relative to itself.
CREATE OR REPLACE MACRO _refraction_slope(n) AS 6 * n / ((n * n - 1) * (n * n + 2));

-- Pressures that count as the same. Papers write an open vessel's as anything from 0.1 MPa to that
-- of a mountain town, and 30 kPa changes a liquid's density by about 0.002 %. Unstated is -1.
CREATE OR REPLACE MACRO _pressure_key(p_kpa) AS
    CASE WHEN p_kpa BETWEEN 70 AND 110 THEN 101.325 ELSE coalesce(round(p_kpa, 1), -1) END::DOUBLE;

-- One row per row of `points` (series, t_k, density, uncertainty) that has neighbours in its series:
-- -d ln(density)/dT of a parabola through the points within 25 K, or of a line if they are few.
CREATE OR REPLACE MACRO _expansivities(points) AS TABLE
    WITH scaled AS (
        SELECT series, t_k, uncertainty / density AS scatter, (t_k - 310) / 25 AS z, ln(density) AS y
        FROM query_table(points)
        WHERE density > 0
    ),

    sums AS (
        SELECT
            series, t_k, scatter, z,
            count(*) OVER near AS n,
            sum(z) OVER near AS z1, sum(z * z) OVER near AS z2,
            sum(z * z * z) OVER near AS z3, sum(z * z * z * z) OVER near AS z4,
            sum(y) OVER near AS y0, sum(y * z) OVER near AS y1, sum(y * z * z) OVER near AS y2
        FROM scaled
        WINDOW near AS (
            PARTITION BY series ORDER BY t_k RANGE BETWEEN 25.01 PRECEDING AND 25.01 FOLLOWING
        )
    ),

    -- q is z squared less its own line in z, so that the two terms can be fitted one by one.
    linear AS (
        SELECT
            *,
            z2 - z1 * z1 / n AS zz,
            y1 - z1 * y0 / n AS zy,
            (z3 - z1 * z2 / n) / zz AS tilt,
            z4 - z2 * z2 / n - tilt * tilt * zz AS qq,
            y2 - z2 * y0 / n - tilt * zy AS qy,
            -- Over less than about 15 K, a curvature would be scatter.
            if(n >= 4 AND qq > 0.004, (2 * z - tilt) / qq, 0) AS bend
        FROM sums
    )

    SELECT
        series,
        t_k,
        -(zy / zz + bend * qy) / 25 AS thermal_expansivity,
        scatter * sqrt(1 / zz + bend * bend * qq) / 25 AS thermal_expansivity_uncertainty
    FROM linear
    -- Two points 5 K apart are the least that gives a slope.
    WHERE zz > 0.019;

-- One row per row of `wanted` (curve, t_k, p_key) that the `points` of that curve reach: a point
-- there, else a line between neighbours up to 20 MPa apart, and then up to 20 K apart.
CREATE OR REPLACE MACRO _interpolated(points, wanted) AS TABLE
    WITH isotherms AS (
        SELECT
            curve, t_k, p_key, uncertainty,
            property = 'viscosity' AS is_arrhenius,
            if(is_arrhenius, ln(value), value) AS y,
            lead(p_key) OVER by_p AS p_next,
            lead(y) OVER by_p AS y_next
        FROM query_table(points)
        WHERE curve IN (SELECT curve FROM query_table(wanted))
        WINDOW by_p AS (PARTITION BY curve, t_k ORDER BY p_key)
    ),

    at_pressure AS (
        SELECT
            curve, w.p_key, t_k, uncertainty, is_arrhenius,
            w.p_key = i.p_key AS is_measured,
            if(is_measured, y, y + (y_next - y) * (w.p_key - i.p_key) / (p_next - i.p_key)) AS y_at
        FROM (SELECT DISTINCT curve, p_key FROM query_table(wanted)) AS w
        JOIN isotherms AS i USING (curve)
        WHERE w.p_key = i.p_key
            OR w.p_key > i.p_key AND w.p_key < p_next AND i.p_key >= 0 AND p_next - i.p_key <= 20500
    ),

    -- Each point answers up to the next. With no neighbour it answers within 0.05 K, so that
    -- 298.15 K also serves where it is written 298.1 or 298.2.
    isobars AS (
        SELECT
            *,
            lead(t_k) OVER by_t AS t_next,
            lead(y_at) OVER by_t AS y_next,
            coalesce(t_next - t_k <= 20.5, false) AS has_next,
            if(t_k - lag(t_k) OVER by_t <= 20.5, t_k, t_k - 0.051) AS t_from,
            if(has_next, t_next, t_k + 0.051) AS t_to
        FROM at_pressure
        WINDOW by_t AS (PARTITION BY curve, p_key ORDER BY t_k)
    ),

    placed AS (
        SELECT
            curve, p_key, w.t_k, uncertainty, is_arrhenius,
            is_measured AND abs(w.t_k - i.t_k) < 0.051 AS is_exact,
            if(has_next AND w.t_k > i.t_k, (w.t_k - i.t_k) / (t_next - i.t_k), 0) AS share,
            if(share = 0, y_at, y_at + (y_next - y_at) * share * if(is_arrhenius, t_next / w.t_k, 1))
                AS y
        FROM (SELECT DISTINCT curve, t_k, p_key FROM query_table(wanted)) AS w
        JOIN isobars AS i USING (curve, p_key)
        WHERE w.t_k >= t_from AND w.t_k < t_to
    )

    SELECT curve, t_k, p_key, if(is_arrhenius, exp(y), y) AS value, uncertainty, is_exact
    FROM placed;
