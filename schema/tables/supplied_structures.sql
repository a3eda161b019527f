-- One row per name for which a person gave the structure.
CREATE TABLE supplied_structures (
    name VARCHAR NOT NULL,
    smiles VARCHAR NOT NULL
);
