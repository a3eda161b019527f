-- One row per state whose compound has a recommendation for the property.
WITH evaluated AS (
    SELECT position, _curve_at(curve, finite(t_k), finite(p_kpa)) AS found
    FROM _states
    JOIN recommended_curves USING (compound_id)
    WHERE property = $property
)

SELECT position, found.value, found.lower, found.upper FROM evaluated
