-- One row per absolute value for one compound as a liquid, or for its melting point.
WITH pure_datasets AS (
    SELECT
        d.dataset_id, d.source_id, d.source, d.method,
        d.purities[1] AS purity, d.water_mass_fractions[1] AS water_mass_fraction,
        c.*
    FROM dataset_compounds AS d
    JOIN stored_compounds AS c ON c.compound_id = d.compound_id_1
    WHERE d.n_components = 1
        AND d.presentation = 'absolute'
        AND NOT d.simulated
        AND (d.is_liquid OR d.property = 'melting_point')
),

points AS (
    SELECT *, _converted_value(property, value, molar_mass) AS converted
    FROM stored_measurements
    JOIN pure_datasets USING (dataset_id)
    WHERE value IS NOT NULL
)

SELECT
    measurement_id,
    dataset_id,
    source,
    name AS liquid,
    smiles,
    cation,
    anion,
    if(converted IS NULL, property, _converted_property(property)) AS property,
    t_k,
    p_kpa,
    coalesce(converted, value) AS value,
    if(converted IS NULL, uncertainty, finite(uncertainty * abs(converted / value))) AS uncertainty,
    p_assumed,
    method,
    purity,
    water_mass_fraction,
    remark,
    molar_mass,
    cation_name,
    anion_name,
    cation_family,
    anion_family,
    compound_id,
    source_id
FROM points
