"""What must not cross a split, for each row.

Identity here is coarser than the database's: the first block of each InChIKey, which is the same
for stereoisomers, for a drawing without stereochemistry, and for isotopes.
"""

from collections.abc import Iterable, Sequence
from functools import cache
from typing import NamedTuple

from ildb.identify.structure import Ion, parse_structure

Units = frozenset[str] | None  # empty if a row holds nothing of the kind; None if that is unknown


class Compound(NamedTuple):
    key: str
    cations: frozenset[str]
    anions: frozenset[str]


@cache
def compound_of(smiles: str) -> Compound:
    """A salt is its kinds of ion, whatever their counts and any solvent of crystallisation."""
    structure = parse_structure(smiles)
    cations, anions = _skeletons(structure.cations), _skeletons(structure.anions)
    return Compound(
        ".".join(sorted((cations | anions) or _skeletons(structure.neutrals))), cations, anions
    )


def system_key(smiles: Sequence[str | None], compound_ids: Sequence[str]) -> str:
    """The same for one liquid, or for one set of components in any order."""
    pairs = zip(smiles, compound_ids, strict=True)
    return "+".join(sorted(compound_of(text).key if text else own for text, own in pairs))


def units_of(smiles: Sequence[str | None], split: str) -> Units:
    """The liquids, cations or anions among these components."""
    if None in smiles:
        return None  # it may be another spelling of something held out
    compounds = [compound_of(text) for text in smiles if text]
    if split == "liquid":
        # Water is in half of all mixtures, so solvents are not held out; salts are.
        salts = frozenset(compound.key for compound in compounds if compound.cations)
        return salts or frozenset({"+".join(sorted(compound.key for compound in compounds))})
    return frozenset().union(*(c.cations if split == "cation" else c.anions for c in compounds))


def _skeletons(ions: Iterable[Ion]) -> frozenset[str]:
    return frozenset(ion.key.partition("-")[0] for ion in ions)
