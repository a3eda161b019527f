-- One row per item of a list of lists.
SELECT
    item[1] AS compound_id,
    item[2]::DOUBLE AS t_k,
    item[3]::DOUBLE AS p_key,
    item[4] AS property,
    item[5]::DOUBLE AS value,
    item[6]::DOUBLE AS uncertainty
FROM unnest($rows::VARCHAR[][]) AS items(item)
