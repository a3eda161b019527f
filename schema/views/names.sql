-- One row per way in which an input stated a compound, and how that was resolved.
SELECT
    n.name,
    c.smiles,
    n.resolved_by,
    n.note,
    n.stated_structure,
    n.stated_formula,
    n.stated_molar_mass,
    c.name AS liquid,
    n.compound_id,
    n.name_id
FROM stored_names AS n
JOIN stored_compounds AS c USING (compound_id)
