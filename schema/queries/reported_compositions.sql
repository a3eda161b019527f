-- One row per mixture data set that uses one of $name_ids, with its composition as reported.
SELECT
    d.dataset_id,
    d.name_ids,
    d.amounts AS bases,
    d.solvent,
    CASE WHEN d.presentation = 'absolute' THEN d.property END AS absolute_property,
    list(m.measurement_id ORDER BY m.measurement_id) AS measurement_ids,
    list(m.amounts ORDER BY m.measurement_id) AS amounts,
    list(m.value ORDER BY m.measurement_id) AS reported
FROM stored_datasets AS d
JOIN stored_measurements AS m USING (dataset_id)
WHERE len(d.name_ids) > 1 AND list_has_any(d.name_ids, $name_ids)
GROUP BY ALL
