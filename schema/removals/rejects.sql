-- The rejects, but for those of files that held this source alone.
SELECT * FROM stored_rejects
WHERE file NOT IN (
    SELECT file FROM stored_datasets GROUP BY file HAVING bool_and(source_id = $source_id)
)
