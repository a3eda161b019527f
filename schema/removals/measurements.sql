-- The measurements that remain without the source.
SELECT * FROM stored_measurements
WHERE dataset_id NOT IN (SELECT dataset_id FROM stored_datasets WHERE source_id = $source_id)
