-- One row per source, compound, T and p, with the mean of what was measured.
WITH states AS (
    SELECT
        hash(source_id, compound_id) AS system_key,
        source_id, compound_id,
        round(t_k, 2) AS t_key,
        _pressure_key(p_kpa) AS p_key,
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
    FROM pure
    WHERE t_k IS NOT NULL AND property IN (
        'density', 'speed_of_sound', 'refractive_index', 'viscosity', 'kinematic_viscosity'
    )
    GROUP BY source_id, compound_id, t_key, p_key
)

SELECT * RENAME (t_key AS t_k) FROM states
