-- One row per compound for which an estimator's measured inputs exist.
SELECT $estimator AS estimator, c.smiles, $numbers AS numbers, found.input_ids
FROM $view AS found
JOIN stored_compounds AS c USING ($key)
