-- The fits that use no point of the source.
SELECT * FROM stored_fits WHERE NOT list_contains(source_ids, $source_id)
