-- One row per property of a compound that has a recommended value.
SELECT property, t_k, p_kpa, value, lower, upper, 'recommended' AS basis, true AS in_range
FROM recommended
WHERE compound_id = $compound_id
