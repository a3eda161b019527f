-- One row per data set, with what the rules need to know of its source.
SELECT
    components[1] AS compound_1,
    components[2] AS compound_2,
    components[3] AS compound_3,
    system,
    d.source,
    label,
    coalesce(authors, '') AS authors,
    coalesce(year, 9999) + if(cited, 0, 1) AS year,
    coalesce(basis, '') AS basis,
    regexp_matches(s.source, '\bcompilation\b', 'i') OR (
        count(DISTINCT system) OVER whole >= $compilation_liquids AND count(method) OVER whole = 0
    ) AS compiled
FROM numbered_datasets AS d
JOIN sources AS s USING (source_id)
WINDOW whole AS (PARTITION BY source_id, property)
ORDER BY dataset
