-- One row per source of a pure compound's values, the largest first.
WITH counts AS (
    SELECT source_id, count(*) AS n_values FROM pure WHERE compound_id = $compound_id GROUP BY ALL
)

SELECT * FROM sources JOIN counts USING (source_id) ORDER BY n_values DESC, source
