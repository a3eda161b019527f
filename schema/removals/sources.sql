-- The other sources.
SELECT * FROM stored_sources WHERE source_id <> $source_id
