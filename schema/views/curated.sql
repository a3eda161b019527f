-- One row per row of `pure` that is neither suspect nor rejected.
SELECT * FROM pure ANTI JOIN excluded USING (measurement_id)
