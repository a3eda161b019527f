-- One row per mixture and property in a source, with the number of other sources that have it.
WITH by_source AS (
    SELECT
        list_sort([compound_id_1, compound_id_2, compound_id_3]) AS system,
        property,
        source_id,
        min([compound_id_1, compound_id_2, compound_id_3]) AS compound_ids,
        min(concat_ws(' + ', name_1, name_2, name_3)) AS mixture,
        count(*) AS n_values,
        count(severity) AS n_flagged,
        min(t_k) AS t_min_k,
        max(t_k) AS t_max_k
    FROM mixtures
    LEFT JOIN severities USING (measurement_id)
    GROUP BY system, property, source_id
)

SELECT *, count(*) OVER (PARTITION BY system, property) - 1 AS other_sources
FROM by_source
QUALIFY source_id = $source_id
ORDER BY other_sources DESC, mixture, property
