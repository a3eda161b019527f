-- One row per state of a pure liquid that lacks the density for its derived properties.
SELECT system_key, source_id, 1 AS component, compound_id, 'density' AS property, t_k, p_key
FROM pure_points
GROUP BY system_key, source_id, compound_id, t_k, p_key
HAVING NOT bool_or(pure_points.property = 'density')
    AND bool_or(pure_points.property IN ('speed_of_sound', 'refractive_index', 'kinematic_viscosity'))
