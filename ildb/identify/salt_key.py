"""The InChIKey of a simple salt from the InChIs of its two ions, which many salts share.

InChI describes each component on its own and joins their layers, so this gives the library's
answer at a small share of its cost.
"""

import re

from rdkit.Chem import rdinchi

# One component, no stereochemistry or isotopes: formula, connections, hydrogens, charge, protons.
_SIMPLE = re.compile(r"InChI=1S/([^/.]+)(?:/c([^/]+))?(?:/h([^/]+))?(?:/q([^/]+))?(?:/p([+-]\d+))?")
_CARBONS = re.compile(r"C(?![a-z])(\d*)")


def joined_inchikey(first: str, second: str) -> str | None:
    """The key of the 1:1 compound of two InChIs; None if it takes the library to tell."""
    one, other = _SIMPLE.fullmatch(first), _SIMPLE.fullmatch(second)
    if one is None or other is None or _carbons(one[1]) == _carbons(other[1]):
        return None
    if _carbons(one[1]) < _carbons(other[1]):
        one, other = other, one
    layers = [f"InChI=1S/{one[1]}.{other[1]}"]
    for group, letter in enumerate("chq", start=2):
        if one[group] or other[group]:
            if one[group] == other[group]:  # InChI would abridge the two
                return None
            layers.append(f"{letter}{one[group] or ''};{other[group] or ''}")
    if protons := int(one[5] or 0) + int(other[5] or 0):
        layers.append(f"p{protons:+d}")
    return rdinchi.InchiToInchiKey("/".join(layers))


def _carbons(formula: str) -> int:
    match = _CARBONS.match(formula)
    return int(match[1] or 1) if match else 0
