-- One row per row of `pure_needs` that can be met, with the value and its origin.
FROM _looked_up(pure_needs, water_values)
