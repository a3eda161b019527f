-- One row per state of a pure liquid at which its source measured something that needs a density,
-- but not the density: the nearest to hand, with its origin.
FROM _looked_up(density_needs, water_densities)
