-- One row: how many values these compounds have of these properties.
SELECT count(*) AS n
FROM pure
WHERE compound_id IN (SELECT unnest($compound_ids::VARCHAR[]))
    AND list_contains($properties, property)
