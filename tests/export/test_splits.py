from itertools import combinations

import pytest

from ildb.errors import IldbWarning

pytestmark = pytest.mark.filterwarnings("ignore::ildb.errors.IldbWarning")
HEADER = "liquid,source,T/K,density/(kg/m3)\n"


def homologues(lengths, lab="Lab A"):
    return HEADER + "".join(f"[C{n}mim][BF4],{lab},300,{1300 - 20 * n}\n" for n in lengths)


@pytest.mark.parametrize("mixtures", [False, True])
@pytest.mark.parametrize("split", ["liquid", "cation", "anion"])
def test_nothing_crosses_its_split_under_any_spelling(spelled, split, mixtures):
    db, truth = spelled
    filled = 0
    for seed in range(6):
        parts = db.export("density", split, test=0.3, validation=0.3, seed=seed, mixtures=mixtures)
        held = [set().union(*(truth[v][split] for v in part["value"])) for part in parts.values()]
        assert all(not a & b for a, b in combinations(held, 2))
        filled += sum(map(bool, held)) > 1
    assert filled >= 4


def test_only_the_unresolved_compound_is_left_out_of_a_liquid_split(spelled):
    db, _ = spelled
    with pytest.warns(IldbWarning, match="Left out: 1 of .* without a structure"):
        parts = db.export("density")
    assert sum(map(len, parts.values())) == len(db.sql("FROM pure").fetchall()) - 1
    assert list(parts["train"].columns) == db.sql("FROM pure").columns


def test_each_row_is_tested_in_one_fold_and_trained_on_in_the_others(spelled):
    db, truth = spelled
    parts = db.export("density", folds=3)
    everything = sorted(v for part in db.export("density").values() for v in part["value"])
    assert sorted(v for k in (1, 2, 3) for v in parts[f"fold_{k}/test"]["value"]) == everything
    for k in (1, 2, 3):
        train, test = (parts[f"fold_{k}/{name}"]["value"] for name in ("train", "test"))
        assert sorted([*train, *test]) == everything
        liquids = [set().union(*(truth[v]["liquid"] for v in part)) for part in (train, test)]
        assert not liquids[0] & liquids[1]


def test_a_split_follows_its_seed_and_stays_as_data_are_added(db, load):
    def held_out(**options):
        return set(db.export("density", test=0.5, **options)["test"]["smiles"])

    load(homologues(range(2, 18, 2)))
    old, before = {row[0] for row in db.sql("SELECT smiles FROM pure").fetchall()}, held_out()
    assert set() < before < old and held_out(seed=1) != before
    load(homologues(range(1, 18), "Lab B"), "more.csv")
    assert held_out() & old == before


def test_a_source_split_keeps_a_copied_measurement_on_one_side(db, load):
    series = [(293.15, 1205.13), (303.15, 1197.94), (313.15, 1190.81), (323.15, 1183.72)]
    rows = [f"[C4mim][BF4],Lab {lab},{t},{rho}\n" for lab in "ABCDEF" for t, rho in series]
    rows += [f"[C2mim][BF4],Lab {lab},300,{1279 + i / 3}\n" for i, lab in enumerate("ABCDEF")]
    load(HEADER + "".join(rows))
    for prepare in (list, db.curate):
        prepare()
        for seed in range(4):
            train, test = db.export("density", "source", test=0.5, seed=seed).values()
            assert not set(train["source"]) & set(test["source"])
            assert not set(train["value"]) & set(test["value"])
            assert len({*train["value"], *test["value"]}) == 4 + 6
