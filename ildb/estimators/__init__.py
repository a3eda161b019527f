"""The estimators. Each `Estimator` at the top level of a module here is found and registered.

Every command that predicts imports all these modules, so they import RDKit and NumPy only
inside functions.
"""
