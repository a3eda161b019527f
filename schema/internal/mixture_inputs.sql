-- One row per value in `mixtures`, with what the mixture estimators take as arguments.
SELECT *, false AS in_sample FROM mixtures
