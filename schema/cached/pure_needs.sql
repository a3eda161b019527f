-- One row per value of component 1 or 2 that a system needs at some T and p.
WITH isotherms AS (
    SELECT
        system_key, t_k, p_key,
        count(speed_of_sound) > 0 AS has_sound,
        count(refractive_index) > 0 AS has_index,
        count(viscosity) + count(kinematic_viscosity) > 0 AS has_viscosity
    FROM binary_states
    GROUP BY system_key, t_k, p_key
),

wanted AS (
    SELECT
        system_key, t_k, p_key,
        unnest(
            ['density']
            || if(has_sound, ['speed_of_sound', 'heat_capacity', 'thermal_expansivity'], [])
            || if(has_index, ['refractive_index'], [])
            || if(has_viscosity, ['viscosity'], [])
        ) AS property
    FROM isotherms
)

SELECT
    system_key, source_id, component, if(component = 1, compound_id_1, compound_id_2) AS compound_id,
    property, t_k, p_key
FROM wanted
JOIN binary_systems USING (system_key)
CROSS JOIN (VALUES (1), (2)) AS components(component)
