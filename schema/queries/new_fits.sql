-- The fits just made, stored or not, as rows of `fits`.
SELECT * FROM _shown_fits('_new_fits')
ORDER BY property, name_1, name_2, source, p_min_kpa > 110, t_min_k, p_min_kpa, x_1_min, fit_id
