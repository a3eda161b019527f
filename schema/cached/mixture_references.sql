-- One row per value of a binary for which a pure component is known, with the components in the
-- order of that value's data set. It is kept narrow because every score reads it.
SELECT
    hash(point.measurement_id) AS measurement_key,
    if(is_swapped, 3 - solute, solute)::TINYINT AS solute,
    density,
    refractive_index,
    if(is_swapped, density_2.value, density_1.value) AS density_1,
    if(is_swapped, density_1.value, density_2.value) AS density_2,
    if(is_swapped, refractive_index_2.value, refractive_index_1.value) AS refractive_index_1,
    if(is_swapped, refractive_index_1.value, refractive_index_2.value) AS refractive_index_2,
    if(is_swapped, speed_of_sound_2.value, speed_of_sound_1.value) AS speed_of_sound_1,
    if(is_swapped, speed_of_sound_1.value, speed_of_sound_2.value) AS speed_of_sound_2,
    if(is_swapped, viscosity_2.value, viscosity_1.value) AS viscosity_1,
    if(is_swapped, viscosity_1.value, viscosity_2.value) AS viscosity_2,
    ks_ideal AS ideal_compressibility
FROM binary_points AS point
JOIN binary_inputs AS state USING (system_key, x_1, t_k, p_key)
WHERE coalesce(
    density_1, density_2, refractive_index_1, refractive_index_2, viscosity_1, viscosity_2
) IS NOT NULL
