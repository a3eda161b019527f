-- One row per compound that a source measured pure, by itself or at the end of a mixture.
SELECT compound_id FROM pure WHERE source_id = $source_id
UNION
SELECT compound_id FROM mixture_ends WHERE source_id = $source_id
