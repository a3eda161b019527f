-- One row per pair of ion families: the salts that have a value as pure compounds.
SELECT cation_family, anion_family, count(DISTINCT compound_id) AS n_liquids
FROM pure
WHERE cation_family IS NOT NULL AND anion_family IS NOT NULL
    AND coalesce(property = $property, true)
GROUP BY cation_family, anion_family
ORDER BY cation_family, anion_family
