-- One row per two salts with melting points that share one ion and differ in the other.
WITH salts AS (
    SELECT 'anion' AS varied, anion AS ion, anion_name AS name, cation AS counter_ion, tm_k
    FROM simple_salt_melting_points
    UNION ALL
    SELECT 'cation', cation, cation_name, anion, tm_k
    FROM simple_salt_melting_points
)

SELECT
    varied,
    target.name AS target_name,
    reference.name AS reference_name,
    target.ion AS target,
    reference.ion AS reference,
    counter_ion,
    target.tm_k AS tm_target_k,
    reference.tm_k AS tm_reference_k
FROM salts AS target
JOIN salts AS reference USING (varied, counter_ion)
WHERE target.ion <> reference.ion
