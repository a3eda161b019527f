-- One row per measurement that is suspect or rejected, after people's decisions.
SELECT measurement_id FROM stored_flags ANTI JOIN verdicts USING (measurement_id)
WHERE severity <> 'note'
UNION
SELECT measurement_id FROM verdicts WHERE verdict = 'reject'
