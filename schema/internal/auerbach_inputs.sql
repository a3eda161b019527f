-- One row per compound with both surface tensions and densities: their lines in T, and the
-- span over which both were measured.
SELECT
    smiles,
    sigma.mean_value - sigma.slope * sigma.mean_t_k AS sigma_0_n_m,
    sigma.slope AS sigma_slope_n_m_k,
    rho.mean_value - rho.slope * rho.mean_t_k AS rho_0_kg_m3,
    rho.slope AS rho_slope_kg_m3_k,
    greatest(sigma.t_min_k, rho.t_min_k) AS t_min_k,
    least(sigma.t_max_k, rho.t_max_k) AS t_max_k,
    []::VARCHAR[] AS input_ids
FROM ambient_lines AS sigma
JOIN ambient_lines AS rho USING (smiles)
WHERE sigma.property = 'surface_tension' AND rho.property = 'density'
