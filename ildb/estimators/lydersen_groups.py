"""The modified Lydersen-Joback-Reid groups, and counting them in a structure.

The increments are those of Table 2 in Vakili, Sanjari and Jali, Phys. Chem. Res. 3 (2015) 169,
with the corrections in docs/errata.md. Charges are ignored, as in that paper.
"""

from __future__ import annotations

from collections import Counter
from functools import cache, lru_cache
from typing import TYPE_CHECKING, Any, NamedTuple

if TYPE_CHECKING:
    from ildb.identify.structure import Structure


class Group(NamedTuple):
    smarts: str
    tb_k: float | None  # None where the table has a blank
    tc: float
    pc: float


# In the order of matching: an atom belongs to the first group that takes it.
GROUPS = {
    "-SO2": Group("[SX4](=[OX1])=[OX1]", 147.24, -0.0563, -0.0606),
    "-NO2": Group("[NX3+](=[OX1])[OX1-]", 152.54, 0.0448, 0.4529),
    "-CN": Group("[CX2]#[NX1]", 125.66, 0.0506, 0.3697),
    "HCOO-": Group("[CX3H1](=[OX1])[OX1,OX2H0]", None, 0.036, 0.4752),
    "-COOH": Group("[CX3H0](=[OX1])[OX2H1]", 169.06, 0.0853, 0.4537),
    "-COO-": Group("[CX3;R0](=[OX1])[OX1,OX2H0]", 81.1, 0.0377, 0.4139),
    "-CHO": Group("[CX3H1]=[OX1]", 72.24, 0.0294, 0.3128),
    "ring >C=O": Group("[#6X3;R]=[OX1]", 94.97, 0.0343, 0.2751),
    ">C=O": Group("[CX3H0]=[OX1]", 94.97, 0.0247, 0.2341),
    "-CH3": Group("[CX4H3]", 23.58, 0.0275, 0.3031),
    "ring -CH2-": Group("[CX4H2;R]", 27.15, 0.0116, 0.1982),
    "ring >CH-": Group("[CX4H1;R]", 21.78, 0.0081, 0.1773),
    "ring >C<": Group("[CX4H0;R]", 21.32, -0.018, 0.0139),
    "ring =CH-": Group("[#6X3H1;R]", 26.73, 0.0114, 0.1693),
    "ring =C<": Group("[#6X3H0;R]", 31.01, 0.0051, 0.0955),
    "-CH2-": Group("[CX4H2]", 22.88, 0.0159, 0.2165),
    ">CH-": Group("[CX4H1,CX3H1-]", 21.74, 0.0002, 0.114),
    ">C<": Group("[CX4H0,CX3H0-]", 18.25, -0.0206, 0.0539),
    "=CH2": Group("[CX3H2+0]", 18.18, 0.017, 0.2493),
    "=CH-": Group("[CX3H1]", 24.96, 0.0182, 0.1866),
    "=C<": Group("[CX3H0]", 24.14, -0.0003, 0.0832),
    "=C=": Group("[$([CX2](=*)=*)]", 26.15, -0.0029, 0.0934),
    "≡CH": Group("[$([CX2H1]#*)]", None, 0.0078, 0.1429),
    "≡C-": Group("[$([CX2H0]#*)]", None, 0.0078, 0.1429),
    "-OH (phenol)": Group("[$([OX2H1]c)]", 76.34, 0.0291, 0.0493),
    "-OH (alcohol)": Group("[OX2H1,OX1H1-]", 92.88, 0.0723, 0.1343),
    "ring -O-": Group("[#8X2;R]", 31.22, 0.0138, 0.1371),
    "-O-": Group("[OX2H0+0,OX1H0-]", 22.42, 0.0051, 0.13),
    "=O (others)": Group("[OX1+0]", -10.5, 0.0273, 0.2042),
    # The charged nitrogen of imidazolium or pyridinium is the doubly bonded one.
    "ring -N=": Group("[nX3+,nX2+0,$([NR]=*)]", 57.55, -0.0011, 0.0559),
    "ring >NH": Group("[#7;R;!H0]", 52.82, 0.0244, 0.0724),
    "ring >N-": Group("[#7;R]", 68.16, 0.0063, 0.0538),
    "-NH2": Group("[N;H2,H3]", 73.23, 0.0364, 0.1692),
    "-N=": Group("[$(N=*)]", 74.6, 0.0172, 0.1541),
    ">NH": Group("[NH1]", 50.17, 0.0119, 0.0322),
    ">N-": Group("[NH0;!$(N#*)]", 11.74, -0.0028, 0.0304),
    "-F": Group("[FH0]", -0.03, 0.0228, 0.2912),
    "-Cl": Group("[ClH0]", 38.13, 0.0188, 0.3738),
    "-Br": Group("[BrH0]", 66.86, 0.0124, 0.5799),
    "-I": Group("[IH0]", 93.84, 0.0148, 0.9174),
    "-B": Group("[BH0]", -24.56, 0.0352, 0.0348),
    "-P": Group("[PH0]", 34.86, -0.0084, 0.1776),
}


def count_groups(structure: Structure) -> Counter[str] | None:
    """The groups in one formula unit, or None if any atom belongs to none."""
    total: Counter[str] = Counter()
    for part in (*structure.cations, *structure.anions, *structure.neutrals):
        groups = _groups_of(part.smiles)
        if groups is None:
            return None
        total.update(groups * part.count)
    return total


@lru_cache(maxsize=20_000)
def _groups_of(smiles: str) -> tuple[str, ...] | None:
    from rdkit import Chem

    molecule = Chem.MolFromSmiles(smiles)
    taken: set[int] = set()
    found = []
    for name, pattern in _patterns().items():
        for atoms in molecule.GetSubstructMatches(pattern):
            if taken.isdisjoint(atoms):
                taken.update(atoms)
                found.append(name)
    return tuple(found) if len(taken) == molecule.GetNumAtoms() else None


@cache
def _patterns() -> dict[str, Any]:
    from rdkit import Chem

    return {name: Chem.MolFromSmarts(group.smarts) for name, group in GROUPS.items()}
