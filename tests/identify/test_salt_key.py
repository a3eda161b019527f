"""The InChIKey that is joined from two ions, against RDKit's for the whole salt."""

from itertools import product

from rdkit import Chem, rdBase

from ildb.identify.structure import salt_of
from ildb.identify.vocabulary import ions

CATIONS = [
    *("CCCCn1cc[n+](C)c1", "CC[NH3+]", "[NH4+]", "[Na+]", "[Ca+2]", "C[N+](C)(C)CC(=O)O"),
    *("NC(N)=[NH2+]", "C[C@H]([NH3+])C(=O)O", "OS(=O)(=O)CCCn1cc[nH+]c1", "[2H][N+](C)(C)C"),
]


def test_every_listed_ion_gives_the_key_of_the_library():
    pairs = [
        *product(CATIONS, ions(-1).spellings),
        *product(ions(1).spellings, ["[Cl-]", "CC(=O)[O-]", "F[B-](F)(F)F"]),
    ]
    salts = [salt_of(*pair) for pair in pairs]
    with rdBase.BlockLogs():
        expected = {s.smiles: Chem.MolToInchiKey(Chem.MolFromSmiles(s.smiles)) for s in salts}
    assert {salt.smiles: salt.inchikey for salt in salts} == expected
