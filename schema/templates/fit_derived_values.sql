-- One row per state with a value in one column of `excess`, with the measurements behind it.
WITH states AS (
    SELECT
        *,
        wada_constant(molar_mass_1, density_1, speed_of_sound_1) AS wada_constant_1,
        wada_constant(molar_mass_2, density_2, speed_of_sound_2) AS wada_constant_2
    FROM excess
    WHERE $column IS NOT NULL
),

used AS (
    SELECT
        source_id, source, compound_id_1, compound_id_2, solute, t_k, p_kpa, x_1, x_2, molality,
        $column AS value, $pure_1 AS pure_1, $pure_2 AS pure_2, concat($origins) AS origins,
        measurement_ids[1] AS state,
        unnest(measurement_ids) AS measurement_id
    FROM states
)

SELECT
    used.* EXCLUDE (measurement_id),
    $derived AS derived,
    $unit AS unit,
    list(measurement_id ORDER BY measurement_id) AS measurement_ids,
    list(dataset_id) AS dataset_ids
FROM used
JOIN (SELECT measurement_id, dataset_id FROM mixtures WHERE property IN ($inputs)) USING (measurement_id)
GROUP BY ALL
