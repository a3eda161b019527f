-- One row per data set, numbered from 0 in the order of its system. A missing component is -1.
SELECT
    d.dataset_id,
    [c1.compound, coalesce(c2.compound, -1), coalesce(c3.compound, -1)] AS components,
    (row_number() OVER (ORDER BY list_sort(components), d.dataset_id) - 1)::INTEGER AS dataset,
    dense_rank() OVER (ORDER BY list_sort(components))::INTEGER AS system,
    dense_rank() OVER (ORDER BY d.source_id)::INTEGER AS source,
    d.source_id,
    d.property,
    d.method,
    d.file,
    d.amounts[1].basis AS basis
FROM dataset_compounds AS d
JOIN numbered_compounds AS c1 ON c1.compound_id = d.compound_id_1
LEFT JOIN numbered_compounds AS c2 ON c2.compound_id = d.compound_id_2
LEFT JOIN numbered_compounds AS c3 ON c3.compound_id = d.compound_id_3
