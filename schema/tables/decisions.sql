-- One row per decision of a person. One that was undone or replaced stays, with the time of that.
CREATE TABLE decisions (
    decision_id VARCHAR NOT NULL,
    verdict VARCHAR NOT NULL,
    scope VARCHAR NOT NULL,
    target_id VARCHAR NOT NULL,
    reason VARCHAR NOT NULL,
    target VARCHAR,
    decided_at VARCHAR NOT NULL,
    undone_at VARCHAR
);
