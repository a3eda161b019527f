-- One row per compound and property with a recommended curve.
CREATE TABLE recommendations (
    compound_id VARCHAR NOT NULL,
    property VARCHAR NOT NULL,
    n_values INTEGER NOT NULL,
    source_ids VARCHAR[] NOT NULL,
    dataset_ids VARCHAR[] NOT NULL,
    t_min_k DOUBLE,
    t_max_k DOUBLE,
    p_min_kpa DOUBLE,
    p_max_kpa DOUBLE,
    -- For the terms f of a state, ln(value) is f . coefficients, and half the 90 % interval is the
    -- length of spread f. A melting point has one term and no region.
    curve STRUCT(
        t_ref_k DOUBLE,
        p_ref_kpa DOUBLE,
        t0_k DOUBLE,
        coefficients DOUBLE[],
        spread DOUBLE[][],
        region STRUCT(t_from_k DOUBLE, t_to_k DOUBLE, p_from_kpa DOUBLE, p_to_kpa DOUBLE)[]
    ) NOT NULL
);
