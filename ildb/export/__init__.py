"""Data sets for machine learning, split so that nothing held out is seen in training."""
