"""Rules for the liquids that too few sources have measured for a consensus."""

from collections.abc import Iterator

import numpy as np
from numpy import ndarray

from ildb.curate.additivity import Estimates, Structures
from ildb.curate.consensus import Consensus
from ildb.curate.findings import Findings, gap
from ildb.curate.numerics import MAD_TO_SIGMA, Groups
from ildb.curate.points import Points

_NEAREST_HOMOLOGUES = 4
_ADDITIVE = {"density": "atom volumes", "heat_capacity": "atom contributions"}


def estimate_levels(
    points: Points, consensus: Consensus | None, structures: Structures
) -> Estimates:
    return structures.estimate(points.property, levels_by_compound(points, consensus))


def levels_by_compound(points: Points, consensus: Consensus | None) -> ndarray:
    levels = np.full(len(points.register.compounds["name"]), np.nan)
    if consensus is not None:
        levels[consensus.compounds] = consensus.level
    return levels


def flag_off_estimate(
    points: Points, consensus: Consensus, estimates: Estimates, findings: Findings
) -> None:
    liquid, compound = consensus.liquids.index, points.compound
    limit = np.hypot(points.limit("estimate_pct"), 3 * estimates.error[compound])
    limit = np.hypot(limit, 3 * consensus.room_error[liquid])
    own = consensus.levels - estimates.y[compound]
    deviation = consensus.series_levels[points.series.index] - estimates.y[compound]
    deviation = np.where(abs(own - deviation) > limit, own, deviation)
    sources = consensus.sources[liquid]
    # Of two sources far apart, the estimate can tell which is wrong with less to go on.
    rival = 2 * (consensus.level[liquid] - estimates.y[compound]) - deviation
    contested = (sources == 2) & consensus.counts
    contested &= abs(rival - deviation) > 3 * points.limit("consensus_pct")
    outweighed = contested & (abs(rival) < abs(deviation) / 3)
    limit = np.where(outweighed, limit / 2, limit)
    # Sources that confirm one another know better than an estimate.
    confirmed = (sources >= 2) & (consensus.span[liquid] < 2 * points.limit("consensus_pct"))
    confirmed |= sources >= points.settings["consensus.min_sources"]
    limit = np.where(confirmed, np.inf, limit)

    rows = np.flatnonzero(points.sound & (points.original < 0) & (abs(deviation) > limit))
    basis = _ADDITIVE.get(points.property, "its atoms and ions")
    if (others := estimates.fitted_to - 1) > 0:
        basis += f" fitted to {others} other liquid{'s' * (others > 1)}"
    reasons = [
        f"{gap(own[row])} the {points.amount(np.exp(points.y[row] - own[row]))} estimated"
        f"{points.state(row)} from {basis}, "
        + ("which the other source supports" if outweighed[row] else "and no source confirms it")
        for row in rows
    ]
    findings.add("off_estimate", points, rows, reasons, score=(abs(deviation) / limit)[rows])


def homologues(points: Points, present: ndarray) -> Iterator[tuple[ndarray, ndarray]]:
    """The compounds of each homologous series among those present, with their chain lengths."""
    compounds = points.register.compounds
    for varied, other in (("cation", "anion"), ("anion", "cation")):
        length = compounds[f"{varied}_chain_length"].astype(float)
        members = np.flatnonzero(present & (length > 0))
        members = members[np.argsort(length[members], kind="stable")]
        keys = (compounds[name][members].astype(str) for name in (f"{varied}_series", other))
        # A hydrate has more parts than the plain salt, and is no homologue of it.
        parts = np.array([smiles.count(".") for smiles in compounds["smiles"][members]], int)
        groups = Groups.by(*keys, parts)
        ordered = members[np.argsort(groups.index, kind="stable")]
        for series in np.split(ordered, np.cumsum(groups.sizes)):
            if len(series) >= 3:
                yield series, length[series]


def flag_off_trend(
    points: Points, consensus: Consensus, estimates: Estimates, findings: Findings
) -> None:
    """The estimate supplies the trend's shape, and the nearest homologues its height."""
    misses = levels_by_compound(points, consensus) - estimates.y
    lone = np.zeros(len(misses), bool)
    lone[consensus.compounds] = consensus.sources == 1
    expected, limit = np.full(len(misses), np.nan), np.full(len(misses), np.inf)
    lengths_used = {}
    for series, lengths in homologues(points, np.isfinite(misses)):
        # The first member of a series seldom follows the rest.
        for i in np.flatnonzero(lone[series] & (lengths > 1) & (len(series) > 3)):
            distance = np.where(np.arange(len(series)) == i, np.inf, abs(lengths - lengths[i]))
            nearest = np.sort(
                np.argsort(distance, kind="stable")[: min(_NEAREST_HOMOLOGUES, len(series) - 1)]
            )
            theirs = misses[series[nearest]]
            centre = np.median(theirs)
            allowed = max(
                points.limit("trend_pct"), 4 * MAD_TO_SIGMA * np.median(abs(theirs - centre))
            )
            if not lengths[nearest[0]] < lengths[i] < lengths[nearest[-1]]:
                allowed *= 1 + distance.min() / 4
            if allowed < limit[series[i]]:
                expected[series[i]], limit[series[i]] = estimates.y[series[i]] + centre, allowed
                lengths_used[series[i]] = ", ".join(f"C{n:g}" for n in lengths[nearest])

    compound = points.compound
    limits = np.hypot(limit[compound], 3 * consensus.room_error[consensus.liquids.index])
    deviation = consensus.series_levels[points.series.index] - expected[compound]
    rows = np.flatnonzero(points.sound & (points.original < 0) & (abs(deviation) > limits))
    own = consensus.levels - expected[compound]
    reasons = [
        f"{gap(own[row])} the {points.amount(np.exp(points.y[row] - own[row]))} that its "
        f"homologues ({lengths_used[compound[row]]}) imply{points.state(row)}, "
        "and no source confirms it"
        for row in rows
    ]
    findings.add("off_trend", points, rows, reasons, score=(abs(deviation) / limits)[rows])
