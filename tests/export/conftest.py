import pytest

import ildb

# Each cation and anion with all the spellings under which the data name it.
CATIONS = {
    "bmim": ["CCCC[n+]1ccn(C)c1", "CCCCn1cc[n+](C)c1"],
    "emim": ["CC[n+]1ccn(C)c1", "C[N+]1=CN(CC)C=C1"],
    "hmim": ["CCCCCC[n+]1ccn(C)c1"],
    "bpy": ["CCCC[n+]1ccccc1"],
    "sec-butyl": ["CC[C@H](C)[n+]1ccccc1", "CC[C@@H](C)[n+]1ccccc1", "CCC(C)[n+]1ccccc1"],
}
ANIONS = {
    "bf4": ["F[B-](F)(F)F"],
    "dca": ["N#C[N-]C#N", "N#CN=C=[N-]"],
    "lactate": ["C[C@H](O)C(=O)[O-]", "C[C@@H](O)C(=O)[O-]", "CC(O)C(=O)[O-]"],
    "chloride": ["[Cl-]"],
}


@pytest.fixture(scope="session")
def spelled(tmp_path_factory):
    """A database of salts under many spellings, and what each row truly holds, by its value."""
    truth, pure, mixed = {}, [], []

    def value(*salts):
        number = 1000.0 + len(truth)
        truth[number] = {
            "liquid": set(salts),
            "cation": {name for cations, _ in salts for name in cations.split()},
            "anion": {anion for _, anion in salts},
        }
        return number

    salts = [
        ((cation, anion), f"{plus}.{minus}")
        for cation, pluses in CATIONS.items()
        for anion, minuses in ANIONS.items()
        for plus in pluses
        for minus in minuses
    ]
    for i, (salt, smiles) in enumerate(salts):
        other, other_smiles = salts[(7 * i + 11) % len(salts)]
        pure += [f"{smiles},Lab {i % 9},{t_k},{value(salt)}" for t_k in (300, 310)]
        mixed.append(f"O,{smiles},0.5,300,{value(salt)}")
        if other != salt:
            mixed.append(f"{other_smiles},{smiles},0.5,300,{value(salt, other)}")
    for other in ("emim", "hmim", "bpy"):
        double = f"{CATIONS['bmim'][0]}.{CATIONS[other][0]}.[Cl-].[Cl-]"
        pure.append(f"{double},Lab 0,300,{value((f'bmim {other}', 'chloride'))}")
    pure += ["water,Lab 0,300,996.5", "our sample 7,Lab 0,300,900"]
    truth[996.5] = {"liquid": {"water"}, "cation": set(), "anion": set()}

    folder = tmp_path_factory.mktemp("spelled")
    (folder / "pure.csv").write_text("\n".join(["liquid,source,T/K,density/(kg/m3)", *pure]))
    header = "component 1,component 2,x1,T/K,density/(kg/m3)"
    (folder / "mixed.csv").write_text("\n".join([header, *mixed]))
    with ildb.open(folder / "db") as database:
        database.init(empty=True)
        database.ingest(folder / "pure.csv", folder / "mixed.csv", strict=True)
        yield database, truth
