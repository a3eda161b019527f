-- One row per source and pair of compounds, in the order in which its densities list them.
WITH listed AS (
    SELECT
        *,
        hash(source_id, least(compound_id_1, compound_id_2), greatest(compound_id_1, compound_id_2))
            AS system_key,
        [compound_id_1, compound_id_2][
            list_filter(amounts, lambda a: a.basis = 'molality')[1].component
        ] AS stated_solute
    FROM dataset_compounds
    WHERE n_components = 2 AND compound_id_1 <> compound_id_2
        AND presentation = 'absolute' AND is_liquid AND NOT simulated
),

systems AS (
    SELECT
        system_key,
        any_value(source_id) AS source_id,
        any_value(source) AS source,
        first([compound_id_1, compound_id_2] ORDER BY property <> 'density', dataset_id) AS pair,
        min(stated_solute) AS stated_solute
    FROM listed
    GROUP BY system_key
),

-- Of two compounds, the one that ranks higher is the solute.
ranked AS (
    SELECT
        *,
        (
            CASE WHEN smiles = 'O' THEN 0 WHEN NOT is_salt THEN 1 WHEN is_salt IS NULL THEN 2
                WHEN is_ionic_liquid THEN 3 ELSE 4 END,
            molar_mass,
            compound_id
        ) AS rank
    FROM stored_compounds
)

SELECT
    system_key, source_id, source,
    c1.compound_id AS compound_id_1, c1.name AS name_1, c1.smiles AS smiles_1,
    c1.molar_mass AS molar_mass_1,
    c2.compound_id AS compound_id_2, c2.name AS name_2, c2.smiles AS smiles_2,
    c2.molar_mass AS molar_mass_2,
    if(
        -- A molality of water in a salt is a water content, not a solution in the usual sense.
        stated_solute IS NULL OR 'O' IN (c1.smiles, c2.smiles),
        if(c1.rank > c2.rank, 1, 2),
        list_position(pair, stated_solute)
    ) AS solute
FROM systems
JOIN ranked AS c1 ON c1.compound_id = pair[1]
JOIN ranked AS c2 ON c2.compound_id = pair[2]
