-- One row per value of a binary, with its state as a key and x in the order of its system.
SELECT
    m.measurement_id,
    m.dataset_id,
    s.system_key,
    s.source_id,
    s.compound_id_1,
    s.compound_id_2,
    m.compound_id_1 <> s.compound_id_1 AS is_swapped,
    -- Rounded, so that x and 1 - (1 - x) are one state.
    round(if(is_swapped, m.x_2, m.x_1), 12) AS x_1,
    -- From the stored column, so that a filter on it is applied before the joins.
    round(m.x_1, 12) IN (0, 1) AS is_pure,
    round(m.t_k, 2) AS t_k,
    _pressure_key(m.p_kpa) AS p_key,
    m.p_kpa,
    m.property,
    m.value,
    m.uncertainty
FROM mixtures AS m
JOIN binary_systems AS s ON s.system_key = hash(
    m.source_id, least(m.compound_id_1, m.compound_id_2), greatest(m.compound_id_1, m.compound_id_2)
)
WHERE m.n_components = 2 AND m.x_1 BETWEEN 0 AND 1 AND m.t_k IS NOT NULL
