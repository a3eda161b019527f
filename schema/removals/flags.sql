-- The flags that are neither on a value of the source nor about a copy of one.
WITH removed AS (
    SELECT measurement_id
    FROM stored_measurements
    JOIN stored_datasets USING (dataset_id)
    WHERE source_id = $source_id
)

SELECT * FROM stored_flags
WHERE measurement_id NOT IN (FROM removed) AND coalesce(original_id NOT IN (FROM removed), true)
