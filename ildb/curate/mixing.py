"""The pure components of each mixture value, and what ideal mixing makes of them."""

from typing import NamedTuple

import numpy as np
import pyarrow as pa
from numpy import ndarray

from ildb.curate.additivity import KINDS, Estimates, Structures
from ildb.curate.consensus import Consensus, Expectation
from ildb.curate.numerics import Groups, only
from ildb.curate.points import Points

_PURE_X = 1 - 1e-9

# For a solvent that nobody here has measured: the usual value, and the deviation of its logarithm.
_SOLVENTS = {
    "speed_of_sound": (1280, 0.13),
    "viscosity": (1.2e-3, 1.2),
    "kinematic_viscosity": (1.3e-6, 1.2),
    "surface_tension": (0.033, 0.4),
    "refractive_index": (1.40, 0.025),
    "thermal_conductivity": (0.2, 0.5),
}
_SOLVENT_DENSITY_DEVIATION = 0.06
_SOLUTE_DENSITY_DEVIATION = 0.25  # of gases, and of solids such as sugars and amino acids

# IAPWS, at 298.15 K and rounded.
_WATER = {
    "density": 997,
    "speed_of_sound": 1497,
    "viscosity": 8.9e-4,
    "kinematic_viscosity": 8.9e-7,
    "surface_tension": 0.072,
    "refractive_index": 1.3325,
    "thermal_conductivity": 0.61,
}


class Components(NamedTuple):
    """For each mixture value, three columns; that of a missing third component holds zeros."""

    y: ndarray  # ln(value) of the pure liquid at that state; NaN for a solid or the unknown
    doubt: ndarray  # its standard deviation
    measured: ndarray  # whether it is more than an estimate
    molar_mass: ndarray
    volume: ndarray  # molar, roughly, in cm3/mol


def end_component(mixtures: Points) -> ndarray:
    """The compound of each value at x = 0 or 1, and -1 for the others."""
    column = np.argmax(np.nan_to_num(mixtures.x), axis=1)
    each = np.arange(len(mixtures))
    return np.where(mixtures.x[each, column] >= _PURE_X, mixtures.components[each, column], -1)


def consensus_with_ends(pure: Points, mixtures: Points) -> Consensus | None:
    """Solvents are seldom stored as pure liquids, but many mixtures begin with one."""
    compound = end_component(mixtures)
    rows = np.flatnonzero(compound >= 0)
    if not len(rows):
        return None
    columns = ["measurement_id", "dataset", "value", "t_k", "p_kpa"]
    joined = pa.concat_tables([pure.rows.select(columns), mixtures.rows.select(columns).take(rows)])
    both = Points(pure.property, joined, pure.register, pure.settings)
    both.compound = np.concatenate([pure.compound, compound[rows]])
    both.series = Groups.by(np.append(pure.series.index, len(pure) + mixtures.series.index[rows]))
    both.sound = np.concatenate([pure.sound & (pure.original < 0), mixtures.sound[rows]])
    both.sound[len(pure) :] &= mixtures.original[rows] < 0
    return Consensus(both)


class PureLiquids(NamedTuple):
    """What is known of one property of the compounds."""

    alone: Consensus | None
    with_ends: Consensus | None
    estimates: Estimates
    structures: Structures

    def measured(self, mixtures: Points, rows: ndarray, compound: ndarray) -> Expectation:
        """Ends count only where there are sources enough to outvote a faulty mixture."""
        unknown = np.full(len(rows), np.nan)
        found = Expectation(unknown, unknown, unknown, np.zeros(len(rows), int))
        for consensus, least in (
            (self.alone, 1),
            (self.with_ends, mixtures.settings["consensus.min_sources"]),
        ):
            if consensus is not None:
                new = consensus.at(compound, mixtures.t[rows], mixtures.p[rows])
                better = new.sources >= least
                found = Expectation(
                    *(np.where(better, a, b) for a, b in zip(new, found, strict=True))
                )
        return found

    def of(self, mixtures: Points) -> Components:
        compounds, components = mixtures.register.compounds, mixtures.components
        molar_mass = compounds["molar_mass"].astype(float)
        volume = self.structures.volume_cm3_mol
        solvent, doubt = np.full((len(volume), 2), _SOLVENTS.get(mixtures.property, np.nan)).T
        is_polar = self.structures.counts[:, KINDS.index("polar H")] > 1
        if mixtures.property == "density":
            solvent = 1000 * molar_mass / volume
            is_solute = is_polar | self.structures.may_be_gas()
            doubt = np.where(is_solute, _SOLUTE_DENSITY_DEVIATION, _SOLVENT_DENSITY_DEVIATION)
        else:
            if mixtures.property == "refractive_index":  # by the Lorentz-Lorenz equation
                filled = np.clip(self.structures.refraction_cm3_mol() / volume, 0.1, 0.4)
                solvent = np.sqrt((1 + 2 * filled) / (1 - filled))
            doubt = doubt * (1 + is_polar)
        is_water = compounds["smiles"] == "O"
        solvent[is_water] = _WATER.get(mixtures.property, np.nan)
        doubt[is_water] = mixtures.limit("consensus_pct") / 4
        is_ionic = compounds["is_ionic_liquid"]
        is_molecular = np.isfinite(volume) & ~compounds["is_salt"]
        guess = np.where(is_ionic, self.estimates.y, only(is_molecular, np.log(solvent)))
        ionic_doubt = np.hypot(mixtures.limit("estimate_pct") / 3, self.estimates.error)
        guess_doubt = np.where(is_ionic, ionic_doubt, doubt)

        y, doubts, measured = (np.zeros(components.shape, kind) for kind in (float, float, bool))
        for i in range(3):
            rows = np.flatnonzero(components[:, i] >= 0)
            compound, t, p = components[rows, i], mixtures.t[rows], mixtures.p[rows]
            found = self.measured(mixtures, rows, compound)
            known = np.isfinite(found.y)
            # A lone source is more often wrong than a consensus.
            least = mixtures.limit("consensus_pct") / np.where(found.sources >= 3, 4, 1.5)
            found_doubt = np.hypot(np.fmax(found.spread, least), 2 * found.error)
            carried = 3 * np.hypot(
                t * mixtures.behaviour.t_slope[1], p * mixtures.behaviour.p_slope[1]
            )
            y[rows, i] = np.where(known, found.y, guess[compound] + mixtures.behaviour.usual(t, p))
            doubts[rows, i] = np.where(known, found_doubt, np.hypot(guess_doubt[compound], carried))
            measured[rows, i] = known
        absent = components < 0
        sizes = (np.where(absent, 1, column[components]) for column in (molar_mass, volume))
        return Components(y, doubts, measured | absent, *sizes)


def ideal(property: str, x: ndarray, parts: Components) -> tuple[ndarray, ndarray]:
    """ln(value) of the ideal mixture, and the weight that each component has in it."""
    if property == "density":
        volumes = x * parts.molar_mass * np.exp(-parts.y)
        total = volumes.sum(axis=1)
        return np.log((x * parts.molar_mass).sum(axis=1) / total), volumes / total[:, None]
    weights = normalised(x * parts.volume)
    if "viscosity" in property:
        # Real mixtures lie between the rules in mole and in volume fraction.
        weights = (weights + x) / 2
    return (weights * parts.y).sum(axis=1), weights


def normalised(amounts: ndarray) -> ndarray:
    return amounts / amounts.sum(axis=1, keepdims=True)
