-- One row per measurement that a person rejected.
SELECT measurement_id FROM verdicts WHERE verdict = 'reject'
