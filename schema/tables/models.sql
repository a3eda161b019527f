-- One row per file of the models that `ildb train` fitted: a property's, or a table of ions.
CREATE TABLE models (
    name VARCHAR NOT NULL,
    format INTEGER NOT NULL,
    content BLOB NOT NULL -- a NumPy .npz archive
);
