-- One row: how much the database holds.
SELECT
    (SELECT count(*) FROM stored_measurements) AS measurements,
    (SELECT count(*) FROM pure) AS pure_values,
    (SELECT count(*) FROM mixtures) AS mixture_values,
    (SELECT count(*) FROM stored_datasets) AS datasets,
    (SELECT count(*) FROM stored_sources) AS sources,
    (SELECT count(DISTINCT property) FROM stored_measurements) AS properties,
    (SELECT count(*) FROM stored_compounds) AS compounds,
    (SELECT count(*) FROM stored_compounds WHERE smiles IS NULL) AS unresolved_compounds,
    (SELECT count(*) FROM stored_rejects) AS rejects
