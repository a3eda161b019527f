-- One row per source, pair of compounds, composition, T and p, with the mean of what was measured.
WITH states AS (
    SELECT
        system_key, x_1, t_key AS t_k, p_key,
        min(p_kpa) AS p_kpa,
        avg(value) FILTER (property = 'density') AS density,
        max(uncertainty) FILTER (property = 'density') AS density_uncertainty,
        avg(value) FILTER (property = 'speed_of_sound') AS speed_of_sound,
        max(uncertainty) FILTER (property = 'speed_of_sound') AS speed_of_sound_uncertainty,
        avg(value) FILTER (property = 'refractive_index') AS refractive_index,
        max(uncertainty) FILTER (property = 'refractive_index') AS refractive_index_uncertainty,
        avg(value) FILTER (property = 'viscosity') AS viscosity,
        max(uncertainty) FILTER (property = 'viscosity') AS viscosity_uncertainty,
        avg(value) FILTER (property = 'kinematic_viscosity') AS kinematic_viscosity,
        max(uncertainty) FILTER (property = 'kinematic_viscosity') AS kinematic_viscosity_uncertainty,
        list(measurement_id) AS measurement_ids,
        list(dataset_id) AS dataset_ids
    FROM binary_points
    WHERE property IN (
        'density', 'speed_of_sound', 'refractive_index', 'viscosity', 'kinematic_viscosity'
    )
    GROUP BY system_key, x_1, t_key, p_key
),

-- One way of writing each pressure, lest an isotherm fall apart into 100 and 101.325 kPa.
pressures AS (SELECT system_key, p_key, min(p_kpa) AS p_kpa FROM states GROUP BY system_key, p_key),

isobars AS (
    SELECT hash(system_key, x_1, p_key) AS series, t_k, density, density_uncertainty AS uncertainty
    FROM states
)

SELECT
    states.* REPLACE (pressures.p_kpa AS p_kpa),
    slopes.thermal_expansivity,
    slopes.thermal_expansivity_uncertainty
FROM states
JOIN pressures USING (system_key, p_key)
LEFT JOIN _expansivities('isobars') AS slopes
    ON slopes.series = hash(states.system_key, x_1, states.p_key) AND slopes.t_k = states.t_k
