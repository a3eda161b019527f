"""A structure against the formula or molar mass that its source states."""

from typing import NamedTuple

from ildb.identify.formula import element_counts
from ildb.identify.structure import Structure
from ildb.records import Mention

# Passes masses rounded to a whole number, and catches two hydrogens.
_MASS_TOLERANCE_G_MOL = 0.6
_HYDROGEN_G_MOL = 1.008


class Verdict(NamedTuple):
    fits: bool
    note: str | None = None


def check(structure: Structure, mention: Mention) -> Verdict:
    """The formula decides where there is one: different compounds can share a mass."""
    stated = element_counts(mention.formula) if mention.formula else None
    if stated is not None:
        stated["H"] += stated.pop("D", 0) + stated.pop("T", 0)
        stated.subtract(element_counts(structure.formula))
        surplus = {element: count for element, count in stated.items() if count}
        if not surplus:
            return Verdict(True)
        if surplus == {"H": 1}:
            return Verdict(True, f"the stated formula {mention.formula} has one H too many")
        return Verdict(False, f"is {structure.formula}, not the stated {mention.formula}")
    if mention.molar_mass_g_mol:
        excess_g_mol = mention.molar_mass_g_mol - structure.molar_mass_g_mol
        if abs(excess_g_mol) <= _MASS_TOLERANCE_G_MOL:
            return Verdict(True)
        stated_mass = f"{mention.molar_mass_g_mol:g} g/mol"
        if abs(excess_g_mol - _HYDROGEN_G_MOL) < 0.1:
            return Verdict(True, f"the stated {stated_mass} has one H too many")
        return Verdict(
            False, f"has {structure.molar_mass_g_mol:.2f} g/mol, not the stated {stated_mass}"
        )
    return Verdict(True)
