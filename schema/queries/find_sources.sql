-- One row per source that $text may mean. Exact matches hide partial ones.
WITH candidates AS (
    SELECT
        source_id,
        source,
        lower($text) IN (source_id, lower(source), lower(doi), lower(label)) IS TRUE
            OR source_id IN (SELECT source_id FROM stored_datasets WHERE file = $text) AS exact,
        contains(lower(source), lower($text)) AS partial
    FROM sources
)

SELECT source_id, source, exact
FROM candidates
WHERE exact OR partial
QUALIFY exact = max(exact) OVER ()
ORDER BY source
