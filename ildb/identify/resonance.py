"""One drawing for an ion whose charge can be drawn on several atoms."""

from collections.abc import Iterator
from functools import lru_cache

from rdkit import Chem

# Far above any real ion; they bound the time spent on a large conjugated one.
_MAX_FORMS = 100
_MAX_STEPS = 2000

_SINGLE, _DOUBLE, _TRIPLE = Chem.BondType.SINGLE, Chem.BondType.DOUBLE, Chem.BondType.TRIPLE
_LOWER = {_DOUBLE: _SINGLE, _TRIPLE: _DOUBLE}
_RAISE = {_SINGLE: _DOUBLE, _DOUBLE: _TRIPLE}

_MOBILE_CHARGE = Chem.MolFromSmarts(
    "[$([#6,#7,#8,#16;-]~*=,#,:*),$([#7,#8,#16;+;!$(*-[O-])]=,:*),$([#6+])]"
)
_ACCEPTS = {
    -1: Chem.MolFromSmarts("[#6,#7,#8,#16;+0]"),
    1: Chem.MolFromSmarts("[$([#7v3+0]),$([#8,#16;v2;+0])]"),
}
# What makes a drawing the conventional one, weightiest first: (pattern, wanted or not).
_PREFERENCES = [
    (Chem.MolFromSmarts(smarts), sign)
    for smarts, sign in [
        ("[a;!$(*=*)]", -1),
        ("C#N", -1),
        ("[S,P]=O", -1),
        ("[#6;!+0]", 1),
        ("[#8,#16;+]", 1),
        ("C=O", -1),
        ("[#7+;H0]", 1),
    ]
]


@lru_cache(maxsize=50_000)
def conventional_smiles(smiles: str) -> str:
    """The same SMILES for every resonance drawing of one ion, given any canonical one."""
    first = Chem.MolFromSmiles(smiles)
    forms = {smiles: first}
    waiting = [first]
    while waiting and len(forms) < _MAX_FORMS:
        for form in _neighbouring_forms(waiting.pop()):
            text = Chem.MolToSmiles(form)
            if text not in forms:
                forms[text] = form
                waiting.append(form)
    if len(forms) == 1:
        return smiles
    return min(forms, key=lambda text: (_oddness(forms[text]), text))


def has_mobile_charge(mol: Chem.Mol) -> bool:
    """Whether the molecule may have another resonance drawing."""
    return mol.HasSubstructMatch(_MOBILE_CHARGE)


def _oddness(mol: Chem.Mol) -> list[int]:
    return [sign * len(mol.GetSubstructMatches(pattern)) for pattern, sign in _PREFERENCES]


def _neighbouring_forms(mol: Chem.Mol) -> Iterator[Chem.Mol]:
    """The drawings reached by moving one charge along a path of alternating bonds."""
    kekule = Chem.Mol(mol)
    Chem.Kekulize(kekule, clearAromaticFlags=True)
    for (start,) in mol.GetSubstructMatches(_MOBILE_CHARGE):
        atom = kekule.GetAtomWithIdx(start)
        charge = atom.GetFormalCharge()
        ends = {index for (index,) in mol.GetSubstructMatches(_ACCEPTS[charge])}
        if not ends:
            continue
        is_carbocation = charge > 0 and atom.GetAtomicNum() == 6
        paths = _alternating_paths(kekule, start, ends, charge < 0 or is_carbocation, charge > 0)
        for end, changes in paths.items():
            form = _redrawn(kekule, start, end, changes)
            if form is not None:
                yield form


def _alternating_paths(
    mol: Chem.Mol, start: int, ends: set[int], raise_first: bool, raise_last: bool
) -> dict[int, dict[int, Chem.BondType]]:
    """For each of `ends` within reach, the new orders of the bonds on the way to it."""
    found: dict[int, dict[int, Chem.BondType]] = {}
    stack: list[tuple[tuple[int, ...], dict[int, Chem.BondType], bool]]
    stack = [((start,), {}, raise_first)]
    for _ in range(_MAX_STEPS):
        if not stack:
            break
        path, changes, raising = stack.pop()
        for bond in mol.GetAtomWithIdx(path[-1]).GetBonds():
            order = (_RAISE if raising else _LOWER).get(bond.GetBondType())
            reached = bond.GetOtherAtomIdx(path[-1])
            if order is None or reached in path:
                continue
            extended = {**changes, bond.GetIdx(): order}
            if raising == raise_last and reached in ends:
                found.setdefault(reached, extended)
            stack.append(((*path, reached), extended, not raising))
    return found


def _redrawn(
    kekule: Chem.Mol, start: int, end: int, changes: dict[int, Chem.BondType]
) -> Chem.Mol | None:
    form = Chem.RWMol(kekule)
    charge = form.GetAtomWithIdx(start).GetFormalCharge()
    for index, new_charge in ((start, 0), (end, charge)):
        atom = form.GetAtomWithIdx(index)
        atom.SetNumExplicitHs(atom.GetTotalNumHs())
        atom.SetNoImplicit(True)
        atom.SetFormalCharge(new_charge)
    for index, order in changes.items():
        bond = form.GetBondWithIdx(index)
        bond.SetBondType(order)
        bond.SetStereo(Chem.BondStereo.STEREONONE)
    failed = Chem.SanitizeMol(form, catchErrors=True)
    return None if failed else form
