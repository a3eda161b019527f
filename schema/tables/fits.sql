-- One row per fit of a model to one series of points.
CREATE TABLE fits (
    fit_id VARCHAR NOT NULL,
    model VARCHAR NOT NULL,
    property VARCHAR NOT NULL,
    unit VARCHAR,
    derived BOOLEAN NOT NULL,
    label VARCHAR,
    compound_id_1 VARCHAR NOT NULL,
    compound_id_2 VARCHAR,
    source_id VARCHAR,  -- NULL if sources were pooled
    n INTEGER NOT NULL,
    parameters MAP(VARCHAR, DOUBLE) NOT NULL,
    standard_errors MAP(VARCHAR, DOUBLE) NOT NULL,
    sigma DOUBLE NOT NULL,
    aard DOUBLE,
    aic DOUBLE NOT NULL,
    has_pole BOOLEAN NOT NULL,
    note VARCHAR,
    t_min_k DOUBLE,
    t_max_k DOUBLE,
    p_min_kpa DOUBLE,
    p_max_kpa DOUBLE,
    x_1_min DOUBLE,
    x_1_max DOUBLE,
    molality_min DOUBLE,
    molality_max DOUBLE,
    pure_values STRUCT(t_k DOUBLE, pure_1 DOUBLE, pure_2 DOUBLE)[],
    source_ids VARCHAR[] NOT NULL,
    dataset_ids VARCHAR[] NOT NULL,
    -- As they were fitted: a derived value may change as the database grows.
    points STRUCT(
        t_k DOUBLE, p_kpa DOUBLE, x_1 DOUBLE, molality DOUBLE, value DOUBLE,
        measurement_ids VARCHAR[]
    )[] NOT NULL
);
