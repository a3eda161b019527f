-- The data sets that remain without the source.
SELECT * FROM stored_datasets WHERE source_id <> $source_id
