-- One row per compound that passes the filters. A NULL or empty filter passes all.
WITH spellings AS (
    SELECT compound_id, list(lower(name)) AS spellings FROM stored_names GROUP BY compound_id
),

pure_counts AS (
    SELECT
        compound_id, count(*) AS n_values, count(DISTINCT source_id) AS n_sources,
        list(DISTINCT property ORDER BY property) AS properties
    FROM pure
    GROUP BY compound_id
),

mixture_counts AS (
    SELECT compound_id, count(*) AS n_mixture_values
    FROM (SELECT unnest([compound_id_1, compound_id_2, compound_id_3]) AS compound_id FROM mixtures)
    GROUP BY compound_id
),

described AS (
    SELECT
        *,
        string_split(smiles, '.') AS parts,
        string_split(concat_ws(' + ', cation_family, anion_family), ' + ') AS families
    FROM stored_compounds
    LEFT JOIN spellings USING (compound_id)
    LEFT JOIN pure_counts USING (compound_id)
    LEFT JOIN mixture_counts USING (compound_id)
),

matched AS (
    SELECT
        *,
        CASE
            WHEN $text::VARCHAR IS NULL THEN NULL
            WHEN smiles = $text_smiles OR inchikey = upper($text) THEN 'compound'
            WHEN list_contains(parts, $text_ion) THEN 'ion'
            WHEN list_contains(families, lower($text)) THEN 'family'
            WHEN formula = $text THEN 'formula'
            WHEN list_bool_or(list_transform(spellings, lambda spelling: list_bool_and(
                list_transform(string_split(lower($text), ' '), lambda word: contains(spelling, word))
            ))) THEN 'name'
        END AS matched_by
    FROM described
)

SELECT
    name AS liquid,
    cation_name,
    anion_name,
    formula,
    coalesce(n_values, 0) AS n_values,
    coalesce(n_sources, 0) AS n_sources,
    coalesce(n_mixture_values, 0) AS n_mixture_values,
    matched_by,
    array_to_string(properties, ', ') AS properties,
    cation_family,
    anion_family,
    molar_mass,
    smiles,
    compound_id
FROM matched
WHERE ($text::VARCHAR IS NULL OR matched_by IS NOT NULL)
    AND list_has_all(coalesce(parts, []), $ions::VARCHAR[])
    AND list_has_all(families, $families::VARCHAR[])
    AND coalesce(list_contains($compound_ids::VARCHAR[], compound_id), true)
    AND ($property::VARCHAR IS NULL OR list_contains(matched.properties, $property))
ORDER BY
    list_position(['compound', 'ion', 'family', 'formula', 'name'], matched_by),
    n_values DESC, n_mixture_values DESC, name
LIMIT $most
