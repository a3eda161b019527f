-- One row per point of a curve, which is one property of one compound according to a provider:
-- the x = 0 and 1 rows of a system, all of a paper, or that paper's values that are not in doubt.
WITH reported AS (
    SELECT
        measurement_id, NULL::UBIGINT AS system_key, source_id, compound_id, property,
        round(t_k, 2) AS t_k, _pressure_key(p_kpa) AS p_key, value, uncertainty
    FROM pure
    UNION ALL
    SELECT
        measurement_id, system_key, source_id, if(x_1 = 1, compound_id_1, compound_id_2), property,
        t_key, p_key, value, uncertainty
    FROM binary_points
    WHERE x_1 IN (0, 1)
),

relevant AS (
    SELECT * REPLACE (
        if(property = 'isobaric_coefficient_of_volume_expansion', 'thermal_expansivity', property)
            AS property
    )
    FROM reported
    SEMI JOIN pure_needs USING (compound_id)
    WHERE t_k IS NOT NULL
),

provided AS (
    SELECT 'same system' AS origin, system_key AS provider, * FROM relevant
    WHERE system_key IS NOT NULL
    UNION ALL
    SELECT 'same paper', hash(source_id), * FROM relevant
    UNION ALL
    SELECT 'database', hash(source_id), * FROM relevant
    ANTI JOIN excluded USING (measurement_id)
),

measured AS (
    SELECT
        hash(origin, provider, compound_id) AS sample, origin, source_id, compound_id, property,
        t_k, p_key, median(value) AS value, max(uncertainty) AS uncertainty
    FROM provided
    GROUP BY origin, provider, source_id, compound_id, property, t_k, p_key
),

densities AS (SELECT *, hash(sample, p_key) AS series FROM measured WHERE property = 'density'),

isobars AS (
    SELECT series, t_k, value AS density, uncertainty
    FROM densities
    SEMI JOIN (FROM pure_needs WHERE property = 'thermal_expansivity') USING (compound_id)
),

computed AS (
    SELECT densities.* EXCLUDE (series) REPLACE (
        'thermal_expansivity' AS property,
        thermal_expansivity AS value,
        thermal_expansivity_uncertainty AS uncertainty
    )
    FROM densities
    JOIN _expansivities('isobars') USING (series, t_k)
    UNION ALL
    SELECT nu.* REPLACE (
        'viscosity' AS property,
        dynamic_viscosity(nu.value, rho.value) AS value,
        _quadrature(nu.uncertainty * rho.value, nu.value * rho.uncertainty) AS uncertainty
    )
    FROM measured AS nu
    JOIN densities AS rho USING (sample, t_k, p_key)
    WHERE nu.property = 'kinematic_viscosity'
)

SELECT hash(sample, property) AS curve, *
FROM (
    FROM measured
    UNION ALL
    FROM computed ANTI JOIN measured USING (sample, property, t_k, p_key)
)
WHERE value > 0 OR property = 'thermal_expansivity'
