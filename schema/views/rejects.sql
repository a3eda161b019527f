-- One row per record or file that could not be read.
SELECT * FROM stored_rejects
