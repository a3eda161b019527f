-- One row per mixture value of a property.
SELECT measurement_id, dataset, value, t_k, p_kpa, x_1, x_2, if(n_components = 3, x_3, 0) AS x_3
FROM mixtures AS m
JOIN numbered_datasets USING (dataset_id)
WHERE m.property = $property
ORDER BY dataset, measurement_id
