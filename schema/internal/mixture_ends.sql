-- One row per value of a mixture that holds one component alone, as it would be in `pure`.
SELECT
    measurement_id, source, source_id, property, t_k, p_kpa, value, uncertainty, method,
    [compound_id_1, compound_id_2, compound_id_3][alone] AS compound_id,
    [name_1, name_2, name_3][alone] AS liquid
FROM (SELECT *, list_position([x_1, x_2, x_3], 1) AS alone FROM mixtures)
-- An excess or an activity is no property of a pure liquid.
WHERE alone IS NOT NULL AND subject IS NULL AND property IN (SELECT property FROM estimators)
