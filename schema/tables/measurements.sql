-- One row per reported value.
CREATE TABLE measurements (
    measurement_id VARCHAR NOT NULL,
    dataset_id VARCHAR NOT NULL,
    property VARCHAR NOT NULL,
    value DOUBLE,
    lower DOUBLE,
    upper DOUBLE,
    uncertainty DOUBLE,
    t_k DOUBLE,
    p_kpa DOUBLE,
    p_assumed BOOLEAN NOT NULL,
    x_1 DOUBLE,
    x_2 DOUBLE,
    x_3 DOUBLE,
    amounts DOUBLE[],
    conditions DOUBLE[],
    reported_value VARCHAR NOT NULL,
    remark VARCHAR,
    input_row INTEGER NOT NULL
);
