-- One row per state in `_grid`: a compound's curve in `_curves` there.
SELECT t_k, p_kpa, unnest(_curve_at(curve, t_k, p_kpa))
FROM _grid
LEFT JOIN (FROM _curves WHERE compound_id = $compound_id AND property = $property) ON true
ORDER BY position
