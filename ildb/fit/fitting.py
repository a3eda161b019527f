"""Fitting one series: choosing the number of terms, and judging the result."""

import math
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import product
from numbers import Integral, Real
from typing import Any

import numpy as np

from ildb.errors import InputError
from ildb.fit.base import STATE, Model, Points
from ildb.fit.least_squares import NoFit, Solution, evaluate, solve, standard_errors
from ildb.fit.ranges import levels, poles, range_of, swings

CRITERIA = ("aic", "aicc")
_DILUTE_MOL_KG = 0.1


class TooFewPoints(NoFit):
    pass


@dataclass(frozen=True)
class Options:
    """A model, and what the user has decided about it."""

    model: Model
    terms: Sequence[int] = ()
    criterion: str = "aic"
    fixed: Mapping[str, float] = field(default_factory=dict)

    def __post_init__(self) -> None:
        model = self.model
        if self.criterion not in CRITERIA:
            raise InputError(f"unknown criterion {self.criterion!r}; choose aic or aicc")
        if self.terms and not model.terms:
            raise InputError(f"{model.name} has no number of terms to choose")
        limits = [terms.most for terms in model.terms]
        if self.terms and (
            len(self.terms) != len(limits)
            or not all(isinstance(count, Integral) for count in self.terms)
            or not all(1 <= count <= most for count, most in zip(self.terms, limits, strict=True))
        ):
            wanted = ", ".join(f"1 to {most}" for most in limits)
            raise InputError(f"the terms of {model.name} are {wanted}")
        known = model.parameters(*self.terms) if self.terms else model.all_parameters
        tried = model.parameters(*(self.terms or [terms.usual for terms in model.terms]))
        for name, value in self.fixed.items():
            if name not in known:
                raise InputError(f"{model.name} has no {name!r} to fix, only {', '.join(known)}")
            if name not in tried:
                raise InputError(f"{model.name} has {name} only if you ask for more terms")
            if not isinstance(value, Real) or not math.isfinite(value):
                raise InputError(f"{name} must be fixed at a number, not {value!r}")


def usable(model: Model, points: Points) -> np.ndarray:
    """Which points have all that the equation needs, and say something about its parameters."""
    mask = np.isfinite(points["value"])
    for name in model.variables:
        mask &= np.isfinite(points[name])
    if model.exact_at_ends:
        mask &= (points["x_1"] != 0) & (points["x_1"] != 1)
    return mask


def fit_points(
    options: Options, points: Points, given: Mapping[str, float] | None = None
) -> dict[str, Any]:
    """The columns of `fits` that follow from these usable points; NoFit says why there are none."""
    model = options.model
    if "x_1" in model.variables and ((points["x_1"] < 0) | (points["x_1"] > 1)).any():
        raise NoFit("x_1 must be a mole fraction, from 0 to 1")
    if model.logarithmic and (points["value"] <= 0).any():
        raise NoFit("the model is for positive values only")
    fixed = {**(given or {}), **options.fixed}
    forms = _forms(options, points)
    for name, source in model.given.items():
        if name not in fixed:
            raise NoFit(f"fix {name} yourself: {source.why_missing}")
    with np.errstate(all="ignore"):
        return _best(options, points, _solutions(model, points, forms, fixed))


def _forms(options: Options, points: Points) -> list[Sequence[str]]:
    """The parameters of each form that is to be tried and that the points can support."""
    model, count = options.model, len(points["value"])
    settings = {
        name: len(set(levels(name, points[name]))) for name in model.variables if name in STATE
    }
    choices: list[Sequence[int]] = [[number] for number in options.terms] or [
        range(terms.fewest, terms.usual + 1)
        if terms.by_criterion
        else [max(terms.fewest, min(terms.usual, settings[terms.variable]))]
        for terms in model.terms
    ]
    # With one degree of freedom, a criterion would nearly always prefer the most terms.
    spare = 2 if any(len(choice) > 1 for choice in choices) else 1
    forms, complaints = [], []
    for numbers in product(*choices):
        names = model.parameters(*numbers)
        free = len(set(names).difference(options.fixed, model.given))
        needed = dict.fromkeys(settings, 0)
        for terms, number in zip(model.terms, numbers, strict=True):
            needed[terms.variable] += number
        across = max([1, *(needed[name] for name in needed if name != model.along)])
        needed[model.along] = math.ceil(free / across) + spare
        lacking = [name for name in settings if settings[name] < needed[name]]
        if lacking:
            name = lacking[0]
            complaints.append(f"{needed[name]} values of {name} are needed, not {settings[name]}")
        elif count < free + spare:
            complaints.append(f"{free + spare} are needed, not {count}")
        elif set(options.fixed) <= set(names):
            forms.append(names)
    if not forms:
        raise TooFewPoints(f"too few points: {(complaints or ['for the terms fixed'])[0]}")
    return forms


def _solutions(
    model: Model, points: Points, forms: Sequence[Sequence[str]], fixed: Mapping[str, float]
) -> list[Solution]:
    solutions, failures = [], []
    for names in forms:
        try:
            solutions.append(solve(model, points, names, fixed))
        except NoFit as failure:
            failures.append(failure)
    if not solutions:
        raise failures[0]
    return solutions


def _best(options: Options, points: Points, solutions: list[Solution]) -> dict[str, Any]:
    """The one that the criterion prefers, passing over those that misbehave between the points."""
    model, values = options.model, points["value"]
    where = range_of(model, points)
    can_swing = any(terms.by_criterion for terms in model.terms)
    size = 1.0 if model.logarithmic else float(np.abs(values).max())
    solutions.sort(key=lambda found: _criterion(options.criterion, found, len(values), size))
    faulty = []
    for solution in solutions:
        with suppress(NoFit):
            aic = _criterion("aic", solution, len(values), size)
            fit = where | _described(model, points, solution) | {"aic": aic}
            if pole := poles(model, fit):
                faulty.append(_noted(fit | {"has_pole": True}, pole))
            elif can_swing and swings(model, fit, values):
                faulty.append(_noted(fit, "the curve swings far between the points"))
            elif faulty:
                return _noted(fit, "a closer form was passed over for a pole or a swing")
            else:
                return fit
    if not faulty:
        raise NoFit("the points do not determine the parameters")
    return min(faulty, key=lambda fit: fit["has_pole"])


def _criterion(name: str, solution: Solution, n: int, size: float) -> float:
    """AIC = N ln(SSR) + 2m (Eq. 13 of Lee et al. 2017), or that with Hurvich and Tsai's term."""
    m = len(solution.fitted)
    # Below the rounding of a double of the values' size, fewer squares say nothing.
    aic = n * math.log(max(solution.squares, n * (1e-13 * size) ** 2, 1e-300)) + 2 * m
    return aic + 2 * m * (m + 1) / (n - m - 1) if name == "aicc" and n > m + 1 else aic


def _described(model: Model, points: Points, solution: Solution) -> dict[str, Any]:
    values = points["value"]
    residuals = evaluate(model, points, solution.parameters) - values
    if not np.isfinite(residuals).all():
        raise NoFit("the equation has no finite value at some points")
    relative = np.abs(residuals[values != 0] / values[values != 0])
    notes = [f"{name} stopped at a limit" for name in solution.at_limit]
    if model.along == "molality" and points["molality"].min() > _DILUTE_MOL_KG:
        notes.append(f"Y0 is extrapolated from {points['molality'].min():.3g} mol/kg")
    return {
        "model": model.name,
        "n": len(values),
        "parameters": solution.parameters,
        "standard_errors": standard_errors(model, points, solution),
        "sigma": math.sqrt(residuals @ residuals / (len(values) - len(solution.fitted))),
        "aard": 100 * float(relative.mean()) if relative.size else None,
        "has_pole": False,
        "note": "; ".join(notes) or None,
    }


def _noted(fit: dict[str, Any], note: str) -> dict[str, Any]:
    return fit | {"note": f"{fit['note']}; {note}" if fit["note"] else note}
