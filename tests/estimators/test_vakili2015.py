"""Expected values: Table 4 of Vakili et al. 2015 with group counts made independently, and its
Eqs. 2 to 5 worked independently."""

import csv
from pathlib import Path

import pytest

from ildb.estimators import critical_properties, vakili2015
from ildb.estimators.lydersen_groups import count_groups
from ildb.identify.structure import parse_structure

with Path(__file__).with_name("vakili2015_table4.csv").open(encoding="utf-8") as file:
    TABLE_4 = {int(row["row"]): row for row in csv.DictReader(file)}
EXACT_ROWS = [7, 10, 11, 12, 13, 16, 17, 18, 19, 20, 23, 24, 25, 26, 27]
CONSTANTS = """SELECT boiling_point_valderrama2008($1), critical_temperature_valderrama2008($1),
    critical_pressure_valderrama2008($1) / 100"""


@pytest.mark.parametrize("row", TABLE_4)
def test_groups_are_counted_from_the_structure(row):
    counts = (item.split(" ", 1) for item in TABLE_4[row]["groups"].split(";"))
    structure = parse_structure(TABLE_4[row]["smiles"])
    assert count_groups(structure) == {name: int(count) for count, name in counts}
    assert vakili2015.SOUND.parameters(structure)["seen"]


@pytest.mark.parametrize("row", [*EXACT_ROWS, 15, 21])
def test_table_4(bundled, row):
    printed = TABLE_4[row]
    ((tb_k, tc_k, pc_bar),) = bundled.sql(CONSTANTS, [printed["smiles"]]).fetchall()
    tolerance_k = 0.0501 if row in EXACT_ROWS else 0.3
    assert tb_k == pytest.approx(float(printed["tb_k"]), abs=tolerance_k)
    assert tc_k == pytest.approx(float(printed["tc_k"]), abs=tolerance_k)
    assert pc_bar == pytest.approx(float(printed["pc_bar"]), abs=0.0051)


@pytest.mark.parametrize(
    "row, sums, expected",
    [
        (18, (356.38, 0.2705, 3.7981), (554.58, 719.39, 17.28)),
        (12, (664.24, 0.1223, 3.6375), (862.44, 1269.93, 27.65)),
        (24, (380.62, 0.1755, 2.1573), (578.82, 807.14, 29.19)),
        (21, (1032.88, 0.6452, 8.2218), (1231.08, 1525.46, 7.65)),
        (4, (363.01, 0.2491, 1.9731), (561.21, 738.08, 29.99)),  # Tc as in Li et al. 2015
    ],
)
def test_worked_constants(bundled, row, sums, expected):
    smiles = TABLE_4[row]["smiles"]
    found = critical_properties.group_sums(parse_structure(smiles))
    assert (found["sum_tb_k"], found["sum_tc"], found["sum_pc"]) == pytest.approx(sums)
    tb_k = critical_properties.BOILING_POINT.equation(sums[0])
    tc_k = critical_properties.CRITICAL_TEMPERATURE.equation(*sums[:2])
    pc_kpa = critical_properties.CRITICAL_PRESSURE.equation(found["molar_mass_g_mol"], sums[2])
    assert (tb_k, tc_k, pc_kpa / 100) == pytest.approx(expected, abs=0.006)
    assert bundled.sql(CONSTANTS, [smiles]).fetchall() == [pytest.approx(expected, abs=0.006)]


@pytest.mark.parametrize("anion", ["Cl[Fe-](Cl)(Cl)Cl", "F[Sb-](F)(F)(F)(F)F", "N#C[S-]"])
def test_an_uncovered_atom_gives_null(bundled, anion):
    assert bundled.sql(CONSTANTS, [f"CC[n+]1ccn(C)c1.{anion}"]).fetchall() == [(None,) * 3]


def test_a_blank_increment_is_missing_and_not_zero(bundled):
    ((tb_k, tc_k, pc_bar),) = bundled.sql(CONSTANTS, [TABLE_4[5]["smiles"]]).fetchall()
    assert (tb_k, tc_k, pc_bar) == (None, None, pytest.approx(38.574, abs=0.001))


@pytest.mark.parametrize(
    "t_k, p_kpa, tb_k, tc_k, u0, factor, u, anchored",
    [
        (298.15, 101.33, 554.6, 719.4, 1442.8, 0.99327, 1433.1, 1442.8),
        (298.15, 101.33, 666.9, 1040.0, 1813.0, 1.05842, 1918.9, 1813.0),
        (298.15, 101.33, 1230.9, 1525.2, 1526.0, 0.94590, 1443.4, 1526.0),
        (338.15, 101.33, 597.3, 765.4, 1641.7, 0.94475, 1551.0, 1567.4),
        (278.15, 101.33, 600.3, 764.9, 1424.2, 1.01287, 1442.5, 1460.8),
        (323.15, 100000, 495.2, 643.2, 1557.6, 1.13901, 1774.1, 1786.5),
    ],
)
def test_worked_speeds(bundled, t_k, p_kpa, tb_k, tc_k, u0, factor, u, anchored):
    arguments = [u0, tb_k, tc_k, t_k, p_kpa]
    assert vakili2015.vakili2015_factor(*arguments[1:]) == pytest.approx(factor, abs=6e-6)
    for estimator, expected in [(vakili2015.SOUND, u), (vakili2015.ANCHORED_SOUND, anchored)]:
        ((in_sql,),) = bundled.sql(f"SELECT {estimator.name}_eq(?,?,?,?,?)", arguments).fetchall()
        assert [estimator.equation(*arguments), in_sql] == pytest.approx([expected] * 2, abs=0.06)


def test_u0_comes_from_the_caller_or_the_database(db, load):
    query = """SELECT speed_of_sound_vakili2015('[C4mim][BF4]', 323.15, 100000),
        speed_of_sound_vakili2015_given('[C4mim][BF4]', 323.15, 100000, 1557.6)"""
    expected = pytest.approx(1774.1, abs=0.1)
    assert db.sql(query).fetchall() == [(None, expected)]
    load("""
        liquid,T (K),speed of sound (m/s)
        [C4mim][BF4],293.15,1569.6
        [C4mim][BF4],308.15,1533.6
        [C4mim][BF4],333.15,1480.0
    """)
    assert db.sql(query).fetchall() == [(expected, expected)]
    assert (
        db.sql(
            "SELECT in_sample FROM predictions WHERE estimator = 'speed_of_sound_vakili2015'"
        ).fetchall()
        == [(True,)] * 3
    )


def test_only_the_inputs_of_a_new_liquid_are_in_sample(db, load):
    load("""
        liquid,T (K),speed of sound (m/s)
        [C6mim][BF4],298.15,1520
        [C6mim][BF4],308.15,1495
    """)
    assert db.sql(
        "SELECT in_sample, abs(deviation_pct) < 1e-4 FROM predictions "
        "WHERE estimator = 'speed_of_sound_vakili2015_anchored' ORDER BY t_k"
    ).fetchall() == [(True, True), (False, False)]
