"""Uncertainties: of repeats, of a budget, and of whatever is computed from uncertain inputs."""

import math
import statistics
from collections.abc import Callable, Iterable

from ildb.equations import Number, equation, sqrt
from ildb.errors import InputError

# Of an input's uncertainty: small enough to be first order, large enough to outlast rounding.
_STEP = 1e-2


def repeat_uncertainty(values: Iterable[float]) -> float:
    """Standard uncertainty of the mean of repeats; NaN for fewer than two. Eq. 1 of Lee 2017."""
    repeats = [float(value) for value in values]
    if len(repeats) < 2 or not all(map(math.isfinite, repeats)):
        return math.nan
    return statistics.stdev(repeats) / math.sqrt(len(repeats))


@equation
def combined_uncertainty(
    standard_deviation: Number,
    n_repeats: Number,
    u_resolution: Number,
    u_range: Number,
    u_temperature: Number,
) -> Number:
    """Combined standard uncertainty of a mean, with every term in the unit of the value.

    Eq. 2 of Lee 2017.
    """
    return sqrt(standard_deviation**2 / n_repeats + u_resolution**2 + u_range**2 + u_temperature**2)


def propagate(function: Callable[..., Number], *inputs: Number) -> tuple[Number, Number]:
    """A function's value and its first-order uncertainty, for independent inputs.

    An input is a number or an array, or a tuple (value, uncertainty) of those.
    """
    import numpy as np

    if any(isinstance(given, tuple) and len(given) != 2 for given in inputs):
        raise InputError("give an uncertain input as (value, uncertainty), and many as an array")
    pairs = [given if isinstance(given, tuple) else (given, None) for given in inputs]
    values = [np.asarray(value, dtype=float) for value, _ in pairs]
    result = function(*values)
    variance = 0 * result
    for i, (_, uncertainty) in enumerate(pairs):
        if uncertainty is not None:
            step = _STEP * np.asarray(uncertainty, dtype=float)
            above = function(*values[:i], values[i] + step, *values[i + 1 :])
            below = function(*values[:i], values[i] - step, *values[i + 1 :])
            variance = variance + ((above - below) / (2 * _STEP)) ** 2
    return result, variance**0.5
