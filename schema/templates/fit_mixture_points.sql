-- One row per value of a binary that is to be fitted, with its components in the order wanted.
WITH found AS (SELECT *, $swapped AS swapped FROM ($values)),

ordered AS (
    SELECT
        * REPLACE (
            if(swapped, compound_id_2, compound_id_1) AS compound_id_1,
            if(swapped, compound_id_1, compound_id_2) AS compound_id_2,
            if(swapped, x_2, x_1) AS x_1,
            if(swapped, x_1, x_2) AS x_2,
            if(swapped, pure_2, pure_1) AS pure_1,
            if(swapped, pure_1, pure_2) AS pure_2
        )
    FROM found
),

named AS (
    SELECT
        ordered.* EXCLUDE (swapped, solute, origins),
        $property AS property,
        c1.name AS name_1, c1.smiles AS smiles_1, c2.name AS name_2, c2.smiles AS smiles_2,
        -- One of each ion, and a net charge of 1 on the cation.
        c1.cation_count = 1 AND c1.anion_count = 1
            AND len(split(c1.cation, '+]')) - len(split(c1.cation, '-]')) = 1 AS is_one_to_one_salt,
        if(contains(origins, 'database'), 'a pure value is from another source', NULL) AS caveat
    FROM ordered
    JOIN stored_compounds AS c1 ON c1.compound_id = compound_id_1
    JOIN stored_compounds AS c2 ON c2.compound_id = compound_id_2
)

SELECT * FROM named WHERE $condition
