-- One row per estimator, of pure liquids or of mixtures. A trained estimator is scored only on
-- liquids that it was not trained on.
SELECT * FROM estimator_scores ORDER BY property, estimator
