-- One row per system and pressure, in one way of writing it, lest an isotherm fall apart into
-- 100 and 101.325 kPa.
SELECT system_key, p_key, min(p_kpa) AS p_kpa FROM binary_states GROUP BY system_key, p_key
