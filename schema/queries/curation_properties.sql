-- One row per property of `pure` or `mixtures`, with some that they may lack.
SELECT property, bool_or(len(name_ids) > 1) AS mixed
FROM (
    SELECT
        name_ids,
        if(_converted_value(property, 1.0, 1.0) IS NULL, property, _converted_property(property))
            AS property
    FROM stored_datasets
)
GROUP BY property
