"""Speed of sound from the structure alone, in the form of Wu, Chen and He 2014, refitted.

u = (a0 + a1 G + a2 G^2 + a3 G^3) (1 - T/Tc)^0.65359 is Eq. 21 of Li 2015, which does not print
Wu's coefficients. So the groups here are the Lydersen groups of each ion, and their values and
the cubic are this project's, from benchmarks/wu2014.py. The numbers differ from Wu's own.
"""

from __future__ import annotations

import hashlib
import json
from collections import Counter
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ildb.equations import Number, equation
from ildb.estimators.base import Estimator, Parameters, Range
from ildb.estimators.critical_properties import boiling_and_critical_temperature
from ildb.estimators.lydersen_groups import count_groups
from ildb.properties import AMBIENT_RANGE_KPA

if TYPE_CHECKING:
    from ildb.identify.structure import Structure

EXPONENT = 0.65359
FIT_FILE = Path(__file__).with_name("wu2014_refit.json")
_FIT_TEXT = FIT_FILE.read_text(encoding="utf-8")
_FIT = json.loads(_FIT_TEXT)
# A cubic runs away outside the sums that it was fitted to; this share of their span is let pass.
_MARGIN = 0.1


def ion_groups(structure: Structure) -> Counter[str] | None:
    """The groups as "cation -CH3" and so on; None unless it is one cation and one anion."""
    ions = (*structure.cations, *structure.anions)
    if not structure.is_ionic_liquid or structure.neutrals or [i.count for i in ions] != [1, 1]:
        return None
    cation = count_groups(replace(structure, anions=()))
    anion = count_groups(replace(structure, cations=()))
    if cation is None or anion is None:
        return None
    return Counter(
        {f"cation {group}": n for group, n in cation.items()}
        | {f"anion {group}": n for group, n in anion.items()}
    )


def digest(structure: Structure) -> str:
    return hashlib.sha256(structure.key.encode()).hexdigest()[:10]


def parameters_by(fit: Mapping[str, Any], structure: Structure) -> Parameters | None:
    groups, temperatures = ion_groups(structure), boiling_and_critical_temperature(structure)
    if groups is None or temperatures is None or not groups.keys() <= fit["groups"].keys():
        return None
    total = sum(n * fit["groups"][group] for group, n in groups.items())
    low, high = fit["sum_range"]
    if not low - _MARGIN * (high - low) <= total <= high + _MARGIN * (high - low):
        return None
    return {
        "u0_m_s": sum(a * total**power for power, a in enumerate(fit["cubic_m_s"])),
        "tc_k": temperatures["tc_k"],
        "in_domain": low <= total <= high,
        "seen": digest(structure) in fit["liquids"],
    }


@equation
def _speed(u0_m_s: Number, tc_k: Number, t_k: Number) -> Number:
    return u0_m_s * (1 - t_k / tc_k) ** EXPONENT


SOUND = Estimator(
    name="speed_of_sound_wu2014_refit",
    property="speed_of_sound",
    parameters=lambda structure: parameters_by(_FIT, structure),
    equation=_speed,
    interval=lambda t_k: _FIT["half_width"] + 0 * t_k,
    valid=Range(t_k=tuple(_FIT["t_k"]), p_kpa=AMBIENT_RANGE_KPA),
    trained=True,
    version=hashlib.sha256(_FIT_TEXT.encode()).hexdigest()[:10],
    citation="Wu, K.-J.; Chen, Q.-L.; He, C.-H. (2014) AIChE J. 60, 1120-1131.",
    description="A refit: the form of Wu 2014, with ildb's own groups and coefficients.",
)
