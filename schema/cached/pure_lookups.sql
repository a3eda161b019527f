-- One row per row of `pure_needs` that can be met, with the value and its origin.
WITH points AS MATERIALIZED (FROM pure_curves),

own_wanted AS MATERIALIZED (
    SELECT
        *,
        hash(
            hash(origin, if(origin = 'same system', system_key, hash(source_id)), compound_id),
            property
        ) AS curve
    FROM pure_needs
    CROSS JOIN (VALUES ('same system'), ('same paper')) AS origins(origin)
),

water AS (
    SELECT water_values.*, compound_id FROM water_values, stored_compounds WHERE smiles = 'O'
),

candidates AS (
    SELECT
        system_key, component, compound_id, property, t_k, p_key, value, uncertainty,
        if(is_exact, origin, 'same paper, interpolated') AS origin,
        [source_id] AS source_ids,
        -- A slope of the paper's densities of water is no match for the equation of state.
        if(is_exact AND property <> 'thermal_expansivity', 0, 3) + (NOT is_exact)::INTEGER * 2
            + if(own_wanted.origin = 'same system', 0, 1) AS preference
    FROM own_wanted
    JOIN _interpolated('points', 'own_wanted') USING (curve, t_k, p_key)
    UNION ALL
    SELECT
        system_key, component, compound_id, property, t_k, p_key, value, uncertainty, 'IAPWS', [], 2
    FROM pure_needs
    JOIN water USING (compound_id, property, t_k, p_key)
),

at_hand AS MATERIALIZED (
    SELECT * EXCLUDE (preference)
    FROM candidates
    QUALIFY row_number() OVER (
        PARTITION BY system_key, component, property, t_k, p_key ORDER BY preference
    ) = 1
),

unmet AS MATERIALIZED (
    FROM pure_needs
    ANTI JOIN at_hand USING (system_key, component, property, t_k, p_key)
    WHERE p_key >= 0
),

others_wanted AS MATERIALIZED (
    FROM (SELECT DISTINCT compound_id, property, t_k, p_key FROM unmet)
    JOIN (
        SELECT DISTINCT compound_id, property, curve, source_id FROM points WHERE origin = 'database'
    ) USING (compound_id, property)
),

-- Each source has one vote. Where they disagree by more than they claim, their spread counts.
consensus AS (
    SELECT
        compound_id, property, t_k, p_key,
        median(found.value) AS value,
        greatest(median(found.uncertainty), nullif(1.4826 * mad(found.value), 0)) AS uncertainty,
        list(source_id ORDER BY source_id) AS source_ids
    FROM others_wanted
    JOIN _interpolated('points', 'others_wanted') AS found USING (curve, t_k, p_key)
    GROUP BY compound_id, property, t_k, p_key
)

FROM at_hand
UNION ALL
SELECT
    system_key, component, compound_id, property, t_k, p_key, value, uncertainty, 'database',
    source_ids
FROM unmet
JOIN consensus USING (compound_id, property, t_k, p_key)
