-- A name that contradicts itself, or the formula or molar mass stated beside it.
WITH contradicted AS (
    SELECT
        dataset_id,
        min(printf('the name "%s" is in doubt: %s', name, n.note)) AS reason,
        -- Name and formula agree, and only a structure offered for them was wrong.
        bool_and(n.note ^@ 'passed over' AND NOT contains(n.note, ' contradicts ')) AS mild
    FROM (SELECT dataset_id, unnest(name_ids) AS name_id FROM stored_datasets)
    JOIN stored_names AS n USING (name_id)
    -- A structure that a person supplied has been decided on.
    WHERE regexp_matches(n.note, 'not the stated| contradicts ') AND resolved_by <> 'supplied'
    GROUP BY dataset_id
)

SELECT measurement_id, reason, mild FROM stored_measurements JOIN contradicted USING (dataset_id)
