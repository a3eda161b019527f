-- One row per data set: one property of one system and phase, from one source.
SELECT
    dataset_id, source_id, source, property, unit, reported_unit, phase, phases, is_liquid,
    presentation, reference_state, n_components, compound_id_1, compound_id_2, compound_id_3,
    subject, samples, purities, water_mass_fractions, method, simulated, coverage_factor,
    amounts AS amount_bases, solvent, composition_note, conditions AS condition_names,
    note, file, place
FROM dataset_compounds
