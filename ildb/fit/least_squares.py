"""Unweighted least squares for one form of a model.

Only the nonlinear parameters are searched for. The others follow from them by a linear solve
(variable projection), so they need no starting values.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np

from ildb.fit.base import Model, Points, Search

_STEP = 1e-30  # an imaginary step gives exact derivatives, whatever the size of a parameter
_SINGULAR = 1e-12  # of the greatest singular value, once the columns have unit length
_MOST_STEPS = 200


class NoFit(Exception):
    """Why some points give no parameters."""


@dataclass(frozen=True)
class Solution:
    parameters: dict[str, float]
    fitted: list[str]  # the parameters that were not fixed
    at_limit: list[str]  # those of them that stopped at a limit of their search
    squares: float  # the sum of squared residuals, in what was fitted


def evaluate(model: Model, points: Points, parameters: Mapping[str, float]) -> np.ndarray:
    result = model.equation(*(points[name] for name in model.variables), parameters)
    return np.exp(result) if model.logarithmic else result


def solve(
    model: Model, points: Points, names: Sequence[str], fixed: Mapping[str, float]
) -> Solution:
    """The best values of those parameters in `names` that are not `fixed`."""
    fitted = [name for name in names if name not in fixed]
    search = {name: found for name, found in model.search(points).items() if name in fitted}
    problem = _Projection(model, points, [name for name in fitted if name not in search], fixed)
    found, at_limit = _minimise(problem, search) if search else ({}, [])
    parameters, residuals, _ = problem.solved(found)
    squares = float(residuals @ residuals)
    if not all(map(math.isfinite, (squares, *parameters.values()))):
        raise NoFit("the equation has no finite value at some points")
    ordered = {name: float(parameters[name]) for name in names}
    return Solution(ordered, fitted, at_limit, squares)


def standard_errors(model: Model, points: Points, solution: Solution) -> dict[str, float]:
    """From the linearised covariance. A parameter at a limit counts as fixed there."""
    names = [name for name in solution.fitted if name not in solution.at_limit]
    if not names:
        return {}
    _, jacobian = _linearised(model, points, solution.parameters, names)
    _, inverse = _decomposed(jacobian)
    variance = solution.squares / (len(jacobian) - len(solution.fitted))
    errors = np.sqrt(variance * (inverse * inverse).sum(axis=1))
    return dict(zip(names, errors.tolist(), strict=True))


class _Projection:
    """The problem with its linear parameters solved for."""

    def __init__(
        self, model: Model, points: Points, linear: list[str], fixed: Mapping[str, float]
    ) -> None:
        self.model, self.points, self.linear = model, points, linear
        self.target = np.log(points["value"]) if model.logarithmic else points["value"]
        self.origin = {**fixed, **{name: float(name in model.factors) for name in linear}}

    def solved(
        self, nonlinear: Mapping[str, float]
    ) -> tuple[dict[str, float], np.ndarray, np.ndarray]:
        """All the parameters, the residuals, and a basis of what the linear ones can change."""
        parameters = self.origin | dict(nonlinear)
        offset, design = _linearised(self.model, self.points, parameters, self.linear)
        rest = self.target - offset
        if not self.linear or not np.isfinite(rest).all():
            return parameters, -rest, design
        basis, inverse = _decomposed(design)
        weights = basis.T @ rest
        for name, value in zip(self.linear, (inverse @ weights).tolist(), strict=True):
            parameters[name] = np.exp(value) if name in self.model.factors else value
        return parameters, basis @ weights - rest, basis


def _minimise(
    problem: _Projection, search: Mapping[str, Search]
) -> tuple[dict[str, float], list[str]]:
    from scipy.optimize import least_squares

    names = list(search)
    start, low, high = np.array(list(search.values()), dtype=float).T
    if not (low < high).all():
        raise NoFit("the points lie outside the range for which the model is meant")
    start = start.clip(low, high)
    latest = problem.solved(dict(zip(names, start, strict=True)))
    # SciPy's tolerances suit residuals near 1, and ours may be near 1e-16.
    size = float(np.linalg.norm(latest[1]))
    if not np.isfinite(size):
        raise NoFit("the equation has no finite value at some points")
    size = size or 1.0

    def residuals(values: np.ndarray) -> np.ndarray:
        nonlocal latest
        try:
            latest = problem.solved(dict(zip(names, values, strict=True)))
        except NoFit:
            return np.full(len(problem.target), np.inf)  # SciPy then takes a shorter step
        return latest[1] / size

    def jacobian(values: np.ndarray) -> np.ndarray:
        """Kaufman's. SciPy asks for it only where it last asked for the residuals."""
        parameters, _, basis = latest
        _, slopes = _linearised(problem.model, problem.points, parameters, names)
        if not np.isfinite(slopes).all():
            raise NoFit("the fit did not converge")
        return (slopes - basis @ (basis.T @ slopes)) / size

    result = least_squares(
        residuals, start, jacobian, (low, high), x_scale="jac", gtol=1e-14, max_nfev=_MOST_STEPS
    )
    if not result.success:
        raise NoFit(f"the fit did not converge in {_MOST_STEPS} steps")
    near = 1e-4 * (high - low)
    at_limit = np.isfinite(near) & ((result.x - low < near) | (high - result.x < near))
    return dict(zip(names, result.x, strict=True)), np.array(names)[at_limit].tolist()


def _linearised(
    model: Model, points: Points, parameters: Mapping[str, float], names: Sequence[str]
) -> tuple[np.ndarray, np.ndarray]:
    """The equation's values, and in one column each its derivatives by these parameters."""
    steps = zip(names, _steps(len(names)), strict=True)
    stepped = {name: parameters[name] + step for name, step in steps}
    result = model.equation(*(points[name] for name in model.variables), {**parameters, **stepped})
    if not names:
        return result, np.empty((len(result), 0))
    # The last row had no step. It is complex where a real result would be NaN.
    return np.where(result[-1].imag == 0, result[-1].real, np.nan), result[:-1].imag.T / _STEP


@cache
def _steps(count: int) -> list[np.ndarray]:
    """For each parameter a column, which steps it in a row of its own."""
    return list(np.eye(count, count + 1)[:, :, None] * (_STEP * 1j))


def _decomposed(matrix: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """U and W, such that U is orthonormal and W U' is the pseudo-inverse."""
    lengths = np.sqrt((matrix * matrix).sum(axis=0))
    if all(0 < length < math.inf for length in lengths.tolist()):
        basis, singular, rotation = np.linalg.svd(matrix / lengths, full_matrices=False)
        if singular[-1] > _SINGULAR * singular[0]:
            return basis, rotation.T / singular / lengths[:, None]
    raise NoFit("the points do not determine the parameters")
