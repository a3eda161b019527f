-- One row per source, pair of compounds, composition, T and p, with the mean of what was measured.
FROM _states(binary_points)
