-- One row per value that is a copy of another.
SELECT measurement_id, original_id FROM stored_flags WHERE rule = 'copy'
