-- One row per finding of the last curation.
CREATE TABLE flags (
    measurement_id VARCHAR NOT NULL,
    rule VARCHAR NOT NULL,
    severity VARCHAR NOT NULL,
    reason VARCHAR NOT NULL,
    score DOUBLE,
    likely_value DOUBLE,
    original_id VARCHAR
);
