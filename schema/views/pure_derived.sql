-- One row per state of a pure liquid in one source: what was measured there, and what follows.
WITH states AS MATERIALIZED (FROM pure_states),

isobars AS (
    SELECT hash(system_key, p_key) AS series, t_k, density, density_uncertainty AS uncertainty
    FROM states
),

joined AS (
    SELECT
        states.*,
        c.name, c.smiles, c.molar_mass,
        slopes.thermal_expansivity,
        slopes.thermal_expansivity_uncertainty,
        coalesce(density, found.value) AS rho,
        if(density IS NULL, found.origin, 'same paper') AS density_origin,
        -- Relative uncertainties.
        if(density IS NULL, found.uncertainty, density_uncertainty) / rho AS d_rho,
        speed_of_sound_uncertainty / speed_of_sound AS d_u,
        refractive_index_uncertainty * _refraction_slope(refractive_index) AS d_f,
        molar_volume(c.molar_mass, rho) AS v,
        isentropic_compressibility(rho, speed_of_sound) AS ks,
        wada_constant(c.molar_mass, rho, speed_of_sound) AS wada,
        molar_refraction(c.molar_mass, rho, refractive_index) AS r
    FROM states
    JOIN stored_compounds AS c USING (compound_id)
    LEFT JOIN (FROM pure_lookups WHERE component = 0) AS found USING (system_key, t_k, p_key)
    LEFT JOIN _expansivities('isobars') AS slopes
        ON slopes.series = hash(states.system_key, states.p_key) AND slopes.t_k = states.t_k
)

SELECT
    s.citation AS source,
    name AS liquid,
    smiles,
    t_k,
    p_kpa,
    rho AS density,
    density_origin,
    speed_of_sound,
    refractive_index,
    coalesce(viscosity, dynamic_viscosity(kinematic_viscosity, rho)) AS viscosity,
    kinematic_viscosity,
    molar_mass,
    v AS molar_volume,
    thermal_expansivity,
    ks AS isentropic_compressibility,
    wada AS wada_constant,
    r AS molar_refraction,
    rho * d_rho AS density_uncertainty,
    speed_of_sound_uncertainty,
    refractive_index_uncertainty,
    if(
        joined.viscosity IS NULL,
        rho * _quadrature(kinematic_viscosity_uncertainty, kinematic_viscosity * d_rho),
        viscosity_uncertainty
    ) AS viscosity_uncertainty,
    v * d_rho AS molar_volume_uncertainty,
    thermal_expansivity_uncertainty,
    ks * _quadrature(d_rho, 2 * d_u) AS isentropic_compressibility_uncertainty,
    wada * _quadrature(6 * d_rho, 2 * d_u) / 7 AS wada_constant_uncertainty,
    r * _quadrature(d_rho, d_f) AS molar_refraction_uncertainty,
    compound_id,
    source_id,
    measurement_ids,
    list_sort(list_distinct(dataset_ids)) AS dataset_ids
FROM joined
JOIN stored_sources AS s USING (source_id)
