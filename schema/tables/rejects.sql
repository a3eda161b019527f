-- One row per record or file that could not be read.
CREATE TABLE rejects (
    file VARCHAR NOT NULL,
    place VARCHAR,
    cause VARCHAR NOT NULL,
    content VARCHAR
);
