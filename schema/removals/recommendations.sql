-- The recommendations that owe nothing to the source.
SELECT * FROM stored_recommendations WHERE NOT list_contains(source_ids, $source_id)
