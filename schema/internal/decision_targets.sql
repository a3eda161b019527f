-- One row per decision, undone or not, and stored measurement that it names.
WITH decided_datasets AS (
    SELECT decision_id, dataset_id
    FROM stored_decisions
    JOIN stored_datasets ON target_id = source_id
    UNION ALL
    SELECT decision_id, target_id FROM stored_decisions WHERE scope = 'dataset'
)

SELECT decision_id, measurement_id FROM decided_datasets JOIN stored_measurements USING (dataset_id)
UNION ALL
SELECT decision_id, measurement_id
FROM stored_decisions
JOIN stored_measurements ON target_id = measurement_id
