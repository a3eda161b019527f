"""Asking OPSIN about a name, and catching the answers that it is known to get wrong."""

import re

from rdkit import Chem

from ildb.identify.opsin import Answer, opsin_answer
from ildb.identify.respell import respelled

# Tried when the name itself fails: OPSIN knows these anions by their newer names only.
_SECOND_TRIES = [
    (r"borate$", "boranuide"),
    (r"(?<=fluoro)phosphate$|(?<=yl\))phosphate$", "-lambda5-phosphanuide"),
]
_AZOLIUM = re.compile(r"(?:azol|xanthin)-?(?:\d-)?ium", re.IGNORECASE)
_SATURATED_BY_NAME = re.compile(r"(?:tetra|hexa|octa|per)hydro|olin|olidin", re.IGNORECASE)
# A ring that OPSIN has reduced in order to place a substituent, and then protonated.
_REDUCED_RING = Chem.MolFromSmarts("[$([NX4+;r5;!H0])]")
_UNLOCATED_PICOLINE = re.compile(r"(?<![234]-)(?<!alpha-)(?<!beta-)(?<!gamma-)picolin(?:e|ium)")


def interpreted(name: str) -> str | None:
    """OPSIN's SMILES for the name of an ion or a compound, unless it is not to be trusted."""
    name = respelled(name)
    answer = _answer(name)
    smiles = None if answer is None or answer.is_ambiguous else answer.smiles
    if smiles and _AZOLIUM.search(name) and not _SATURATED_BY_NAME.search(name):
        smiles = _aromatised(smiles)
        if _has_lost_a_substituent(name, smiles):
            return None
    return smiles


def lacks_locant(name: str) -> bool:
    """Whether the name, or one of its words, fits several isomers, as "dichloroethane" does."""
    answers = (_answer(respelled(part)) for part in (name, *name.split()[:4]))
    return any(answer and answer.is_ambiguous for answer in answers)


def _answer(name: str) -> Answer | None:
    spellings = [name, *(re.sub(pattern, new, name) for pattern, new in _SECOND_TRIES)]
    answer = next(filter(None, map(opsin_answer, spellings)), None)
    if answer and _UNLOCATED_PICOLINE.search(name.lower()):
        return answer._replace(is_ambiguous=True)
    return answer


def _aromatised(smiles: str) -> str:
    """An azolium ring is aromatic; OPSIN gives "1,4-dimethyl-1H-triazolium" two H too many."""
    if not re.search(r"\[NH2?\+\]", smiles) or (mol := Chem.MolFromSmiles(smiles)) is None:
        return smiles
    for (protonated,) in mol.GetSubstructMatches(_REDUCED_RING):
        ring = next(r for r in mol.GetRingInfo().AtomRings() if protonated in r and len(r) == 5)
        atoms = [mol.GetAtomWithIdx(index) for index in ring]
        is_saturated = [atom.GetTotalDegree() == 4 for atom in atoms]
        if sum(is_saturated) <= 2 and (aromatic := _without_two_hydrogens(mol, ring, protonated)):
            return aromatic
    return smiles


def _without_two_hydrogens(mol: Chem.Mol, ring: tuple[int, ...], protonated: int) -> str | None:
    result = Chem.RWMol(mol)
    atoms = [result.GetAtomWithIdx(index) for index in ring]
    others = [atom for atom in atoms if atom.GetIdx() != protonated and atom.GetTotalNumHs()]
    carbons = [atom for atom in others if atom.GetTotalDegree() == 4]
    nitrogens = [atom for atom in others if atom.GetAtomicNum() == 7]
    charged = result.GetAtomWithIdx(protonated)
    if not carbons and not (nitrogens and charged.GetTotalNumHs() == 1):
        return None
    hydrogens = {atom.GetIdx(): atom.GetTotalNumHs() for atom in atoms}
    hydrogens[protonated] -= 1
    hydrogens[(carbons or nitrogens)[0].GetIdx()] -= 1
    charged.SetFormalCharge(0)
    for atom in atoms:
        atom.SetNumExplicitHs(hydrogens[atom.GetIdx()])
        atom.SetNoImplicit(True)
        atom.SetIsAromatic(True)
        for bond in atom.GetBonds():
            if bond.GetOtherAtomIdx(atom.GetIdx()) in ring:
                bond.SetBondType(Chem.BondType.AROMATIC)
                bond.SetIsAromatic(True)
    for atom in atoms:
        if atom.GetAtomicNum() == 7 and atom.GetDegree() == 3:
            attempt = Chem.RWMol(result)
            attempt.GetAtomWithIdx(atom.GetIdx()).SetFormalCharge(1)
            if not Chem.SanitizeMol(attempt, catchErrors=True):
                return Chem.MolToSmiles(attempt)
    return None


def _has_lost_a_substituent(name: str, smiles: str) -> bool:
    """A 1,3-disubstituted imidazolium has no N-H: OPSIN has bound a locant to the wrong group."""
    outermost = re.sub(r"\([^()]*\)|\[[^\[\]]*\]|\dH-|-\d-ium", "", name.partition(" ")[0])
    if not re.search(r"imidazol(?:ium)?$", outermost):
        return False
    locants = set(re.findall(r"\d+", outermost))
    has_ring_nh = re.search(
        r"\[nH\+?\]", Chem.MolToSmiles(Chem.MolFromSmiles(smiles) or Chem.Mol())
    )
    return locants == {"1", "3"} and bool(has_ring_nh)
