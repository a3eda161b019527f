-- One row per removed data set whose compounds were resolved after it got its id,
-- so that it has the same id, and its decisions, when it returns.
CREATE TABLE former_ids (
    signature VARCHAR NOT NULL,
    dataset_id VARCHAR NOT NULL
);
