-- One row per finding. A person's rejection is one too, and what a person accepted is only a note.
SELECT
    measurement_id,
    rule,
    if(verdict = 'accept', 'note', severity) AS severity,
    f.reason || if(verdict = 'accept', ' (accepted: ' || v.reason || ')', '') AS reason,
    score,
    likely_value,
    original_id,
    decision_id
FROM stored_flags AS f
LEFT JOIN verdicts AS v USING (measurement_id)
UNION ALL
SELECT measurement_id, 'decision', 'reject', reason, NULL, NULL, NULL, decision_id
FROM verdicts
WHERE verdict = 'reject'
