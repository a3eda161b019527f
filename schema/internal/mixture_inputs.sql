-- One row per value in `mixtures`, with what the mixture estimators take as arguments. Those are
-- NULL for a ternary, and where the database lacks them.
WITH joined AS (
    SELECT
        mixtures.*,
        found.* EXCLUDE (measurement_key),
        x_1 * molar_mass_1 / density_1 AS share_1,
        x_2 * molar_mass_2 / density_2 AS share_2
    FROM mixtures
    LEFT JOIN mixture_references AS found ON measurement_key = hash(measurement_id)
)

SELECT
    * EXCLUDE (share_1, share_2, solute),
    (share_1 + share_2) / 1000 AS ideal_volume,
    share_1 / (share_1 + share_2) AS phi_1,
    if(solute = 1, share_1, share_2) / (share_1 + share_2) AS phi_solute,
    if(solute = 1, refractive_index_1, refractive_index_2) AS refractive_index_solute,
    if(solute = 1, refractive_index_2, refractive_index_1) AS refractive_index_solvent,
    -- A row at x = 0 or 1 is itself the pure value that its prediction starts from.
    coalesce(n_components = 2 AND x_1 IN (0, 1), false) AS in_sample
FROM joined
