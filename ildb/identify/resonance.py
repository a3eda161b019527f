"""One drawing for an ion whose charge can be drawn on several atoms."""

from collections.abc import Iterator

from rdkit import Chem

BondOrders = dict[int, Chem.BondType]

# Far above any real ion; they bound the time spent on a large conjugated one.
_MAX_FORMS = 100
_MAX_STEPS = 2000
_MAX_REMEMBERED = 100_000

_SINGLE, _DOUBLE, _TRIPLE = Chem.BondType.SINGLE, Chem.BondType.DOUBLE, Chem.BondType.TRIPLE
_LOWER = {_DOUBLE: _SINGLE, _TRIPLE: _DOUBLE}
_RAISE = {_SINGLE: _DOUBLE, _DOUBLE: _TRIPLE}

_MOBILE_CHARGE = Chem.MolFromSmarts(
    "[$([#6,#7,#8,#16;-]~*=,#,:*),$([#7,#8,#16;+;!$(*-[O-])]=,:*),$([#6+])]"
)
_CHARGED = Chem.MolFromSmarts("[!+0]")
_ACCEPTS = {
    -1: Chem.MolFromSmarts("[#6,#7,#8,#16;+0]"),
    1: Chem.MolFromSmarts("[$([#7v3+0]),$([#8,#16;v2;+0])]"),
}
# What makes a drawing the conventional one, weightiest first: (pattern, wanted or not).
_PREFERENCES = [
    (Chem.MolFromSmarts(smarts), sign)
    for smarts, sign in [
        ("[$([#6+]),$(N#[N+])]", 1),
        ("[a;!$(*=*)]", -1),
        ("C#N", -1),
        ("[S,P,N]=O", -1),
        ("[#6-]", 1),
        ("[#8,#16;+]", 1),
        ("C=O", -1),
        ("[#7+;H0]", 1),
    ]
]
_conventional: dict[str, str] = {}  # molecules cannot be keys of functools' caches


def conventional_smiles(mol: Chem.Mol, smiles: str) -> str:
    """The same SMILES for every resonance drawing of an ion, given one and its canonical SMILES."""
    if (known := _conventional.get(smiles)) is None:
        forms = drawings = _forms_of(mol, smiles)
        for pattern, sign in _PREFERENCES:
            if len(forms) > 1:
                oddness = {s: sign * len(forms[s].GetSubstructMatches(pattern)) for s in forms}
                least = min(oddness.values())
                forms = {s: form for s, form in forms.items() if oddness[s] == least}
        if len(_conventional) > _MAX_REMEMBERED:
            _conventional.clear()
        known = min(forms)
        _conventional.update(dict.fromkeys(drawings, known))
    return known


def _forms_of(mol: Chem.Mol, smiles: str) -> dict[str, Chem.Mol]:
    """The drawings reached by moving one charge at a time along a path of alternating bonds."""
    forms = {smiles: mol}
    if not mol.HasSubstructMatch(_MOBILE_CHARGE):
        return forms
    # A drawing is known by where its charges are, which saves drawing it again.
    first = frozenset(
        (index, mol.GetAtomWithIdx(index).GetFormalCharge())
        for (index,) in mol.GetSubstructMatches(_CHARGED)
    )
    seen, waiting = {first}, [(mol, first)]
    while waiting and len(seen) < _MAX_FORMS:
        drawing, charges = waiting.pop()
        kekule = Chem.Mol(drawing)
        Chem.Kekulize(kekule, clearAromaticFlags=True)
        for start, charge, end, changes in _moves(drawing, kekule):
            moved = charges - {(start, charge)} | {(end, charge)}
            if moved not in seen and (form := _redrawn(kekule, start, end, changes)):
                seen.add(moved)
                text = Chem.MolToSmiles(form)
                if text not in forms:
                    forms[text] = form
                    waiting.append((form, moved))
    return forms


def _moves(mol: Chem.Mol, kekule: Chem.Mol) -> Iterator[tuple[int, int, int, BondOrders]]:
    """Each (atom, its charge, an atom that can take the charge, the bonds that change)."""
    for (start,) in mol.GetSubstructMatches(_MOBILE_CHARGE):
        atom = kekule.GetAtomWithIdx(start)
        charge = atom.GetFormalCharge()
        ends = {index for (index,) in mol.GetSubstructMatches(_ACCEPTS[charge])}
        if ends:
            raise_first = charge < 0 or atom.GetAtomicNum() == 6
            paths = _alternating_paths(kekule, start, ends, raise_first, raise_last=charge > 0)
            yield from ((start, charge, end, changes) for end, changes in paths.items())


def _alternating_paths(
    mol: Chem.Mol, start: int, ends: set[int], raise_first: bool, raise_last: bool
) -> dict[int, BondOrders]:
    """For each of `ends` within reach, the new orders of the bonds on the way to it."""
    found: dict[int, BondOrders] = {}
    stack: list[tuple[tuple[int, ...], BondOrders, bool]]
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


def _redrawn(kekule: Chem.Mol, start: int, end: int, changes: BondOrders) -> Chem.Mol | None:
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
