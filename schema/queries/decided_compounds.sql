-- One row per compound with a pure value that one of $decision_ids names.
SELECT DISTINCT compound_id
FROM decision_targets
JOIN pure USING (measurement_id)
WHERE decision_id IN (SELECT unnest($decision_ids))
