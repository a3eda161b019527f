"""Mixtures whose composition was given for the wrong component."""

from collections.abc import Iterator

import numpy as np
from numpy import ndarray

from ildb.curate.findings import Findings, percent, repeated
from ildb.curate.mixing import Components, ideal, normalised
from ildb.curate.numerics import Groups, only
from ildb.curate.points import Points

_PAIRS = ((0, 1), (0, 2), (1, 2))
_INDEPENDENT_POINTS = 6  # more points of one curve add no more evidence


def flag_swaps(points: Points, parts: Components, findings: Findings) -> None:
    """Compare how well near-ideal mixing explains each data set as given, and with a swap."""
    wanted = np.flatnonzero(points.sound & np.isfinite(ideal(points.property, points.x, parts)[0]))
    if not len(wanted) or np.isnan(points.limit("excess_pct")):
        return
    datasets = Groups.by(points.dataset[wanted])
    parts = Components(*(column[wanted] for column in parts))
    x, y = points.x[wanted], points.y[wanted]
    components = datasets.first(points.components[wanted])
    basis = points.register.datasets["basis"][datasets.first(points.dataset[wanted])]
    stated, stated_miss = _misfit(points, datasets, x, y, parts)

    best, best_miss = np.full(datasets.count, np.inf), np.zeros(datasets.count)
    best_words = np.full(datasets.count, "", object)
    names = points.register.compounds["name"]
    for words, (i, j), swapped in _swaps(x, parts.molar_mass):
        possible = components[:, j] >= 0
        if words == "molalities":
            possible &= (basis == "molality") & (components[:, 2] < 0)
        elif words == "mass fractions":
            possible &= basis != "mole_fraction"
        rows = np.flatnonzero(possible[datasets.index])
        chosen = Groups(datasets.index[rows], datasets.count)
        cost, miss = _misfit(
            points, chosen, swapped[rows], y[rows], Components(*(c[rows] for c in parts))
        )
        for k in np.flatnonzero(possible & (cost < best) & (cost < stated / 2)):
            best[k], best_miss[k] = cost[k], miss[k]
            best_words[k] = f"{words} of {names[components[k, i]]} and {names[components[k, j]]}"

    evidence = (stated - best) / points.settings["mixture.swap_evidence"]
    # A swap that explains nothing either is no finding.
    found = (evidence > 1) & (stated > 3 * best) & (best_miss < stated_miss / 1.5)
    found &= (best < 20) | (stated > 10 * best)
    texts = [
        f"the values miss ideal mixing by {percent(np.expm1(stated_miss[k]))} on average, but by "
        f"{percent(np.expm1(best_miss[k]))} with the {best_words[k]} exchanged"
        for k in np.flatnonzero(found)
    ]
    rows = np.flatnonzero(found[datasets.index])
    reasons = repeated(texts, (np.cumsum(found) - 1)[datasets.index[rows]])
    findings.add(
        "swapped_composition",
        points,
        wanted[rows],
        reasons,
        score=evidence[datasets.index[rows]] ** 0.5,
    )


def _swaps(x: ndarray, molar_mass: ndarray) -> Iterator[tuple[str, tuple[int, int], ndarray]]:
    """The mole fractions that would hold after each possible mistake."""
    for i, j in _PAIRS:
        order = [j if k == i else i if k == j else k for k in range(3)]
        yield "mole fractions", (i, j), x[:, order]
        yield "mass fractions", (i, j), normalised((x * molar_mass)[:, order] / molar_mass)
    yield "molalities", (0, 1), normalised((x * molar_mass)[:, [1, 0, 2]])


def _misfit(
    points: Points, datasets: Groups, x: ndarray, y: ndarray, parts: Components
) -> tuple[ndarray, ndarray]:
    """Each data set's chi-squared, if the pure values and the excess may vary as far as is usual,
    and its mean distance from ideal mixing.
    """
    expected, weights = ideal(points.property, x, parts)
    excess = points.limit("excess_pct") / 6
    mixed = sum(4 * weights[:, i] * weights[:, j] for i, j in _PAIRS)
    lopsided = mixed * (weights[:, 0] - weights[:, 1])
    terms = np.column_stack([weights * parts.doubt, excess * mixed, excess / 2 * lopsided])
    distance = np.nan_to_num(y - expected)
    noise = max(points.limit("consensus_pct") / 5, excess / 5)
    share = np.minimum(_INDEPENDENT_POINTS / datasets.sizes, 1)[datasets.index] / noise**2
    terms = np.nan_to_num(terms)
    fitted, _ = datasets.ridge(terms, distance, share)
    residual = distance - (terms * fitted[datasets.index]).sum(axis=1)
    cost = datasets.sum(share * residual**2) + (fitted**2).sum(axis=1)
    return only(datasets.sizes > 0, cost), datasets.mean(abs(distance))
