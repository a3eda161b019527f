-- One row per cation whose PF6 salt has a melting point.
SELECT cation, tm_k AS tm_pf6_k, input_ids
FROM simple_salt_melting_points
WHERE anion = 'F[P-](F)(F)(F)(F)F'
