-- One row per decision of a person, with those that were undone.
WITH reach AS (SELECT decision_id, count(*) AS n FROM decision_targets GROUP BY decision_id)

SELECT
    decision_id, verdict, scope, target_id, reason, target, decided_at, undone_at,
    CASE WHEN undone_at IS NOT NULL THEN 'undone' WHEN n > 0 THEN 'in force' ELSE 'waiting' END
        AS status,
    coalesce(n, 0) AS n_values
FROM stored_decisions
LEFT JOIN reach USING (decision_id)
ORDER BY decided_at, decision_id
