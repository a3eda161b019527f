-- One row per fit that a paper prints, under this database's names for its compounds and source.
SELECT
    p.* REPLACE (
        coalesce(c1.name, p.name_1) AS name_1,
        coalesce(c2.name, p.name_2) AS name_2,
        c1.compound_id AS compound_id_1,
        c2.compound_id AS compound_id_2,
        s.source_id AS source_id,
        if(s.source_id IS NULL, [], [s.source_id]) AS source_ids
    )
FROM printed_fits AS p
LEFT JOIN stored_compounds AS c1 ON c1.smiles = p.smiles_1
LEFT JOIN stored_compounds AS c2 ON c2.smiles = p.smiles_2
LEFT JOIN stored_sources AS s ON s.citation = p.source
