-- One row per rule and severity: what the last curation found.
SELECT
    rule, severity, count(DISTINCT measurement_id) AS n_values,
    count(DISTINCT dataset_id) AS n_datasets
FROM flags
JOIN stored_measurements USING (measurement_id)
GROUP BY rule, severity
ORDER BY list_position(['reject', 'suspect', 'note'], severity), n_values DESC, rule
