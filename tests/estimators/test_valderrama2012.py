"""Expected values: the lines of Table 1 in Valderrama and Rojas 2012 worked independently, and
NumPy's least squares."""

import numpy as np
import pytest

from ildb.estimators.valderrama2012 import LINES, MELTING_POINT

REFERENCES_K = [283.15, 333.15, 389.15]
EXAMPLES = {
    "BF4": [261.52, 308.80, 361.75],
    "Cl": [320.23, 352.63, 388.92],
    "I": [226.10, 304.83, 393.01],
    "TFPB": [391.95, 418.69, 448.65],
    "Br": [292.20, 333.92, 380.64],
    "NO3": [293.00, 321.27, 352.94],
    "ClO4": [433.33, 388.59, 338.49],
}


def melting_points(**by_anion):
    rows = [
        f"[C{n}mim][{anion}],{tm_k}"
        for anion, values in by_anion.items()
        for n, tm_k in enumerate(values, 1)
    ]
    return "\n".join(["liquid,Tm (K)", *rows])


@pytest.mark.parametrize("line", LINES, ids=lambda line: line.anion_name)
def test_worked_examples(bundled, line):
    expected = pytest.approx(EXAMPLES[line.anion_name], abs=0.006)
    assert MELTING_POINT.equation(line.intercept_k, line.slope, REFERENCES_K) == expected
    in_sql = bundled.sql(
        "SELECT melting_point_valderrama2012_eq(intercept_k, slope, tm_k) "
        "FROM valderrama2012_lines, unnest(?) AS t(tm_k) WHERE anion_name = ? ORDER BY tm_k",
        [REFERENCES_K, line.anion_name],
    )
    assert [tm_k for (tm_k,) in in_sql.fetchall()] == expected


def test_the_reference_comes_from_the_database(db, load):
    load(melting_points(PF6=[389.15, 333.15]))
    query = "SELECT melting_point_valderrama2012(?)"
    assert db.sql(query, ["[C2mim][Cl]"]).fetchall() == [(pytest.approx(352.63, abs=0.006),)]
    assert db.sql(query, ["[C3mim][Cl]"]).fetchall() == [(None,)]
    assert db.sql(query, ["CC[n+]1ccn(C)c1.O=Cl(=O)(=O)[O-]"]).fetchall() == [(None,)]


@pytest.mark.parametrize("second_k, expected", [(290, 0.648 * 285 + 136.75), (290.1, None)])
def test_two_discordant_references_give_no_estimate(db, load, second_k, expected):
    load(f"liquid,Tm (K)\n[C4mim][PF6],280\n[C4mim][PF6],{second_k}")
    found = db.sql("SELECT melting_point_valderrama2012('[C4mim][Cl]')").fetchall()
    assert found == [(pytest.approx(expected),)]


def test_a_line_for_any_two_ions(db, load):
    x, y = np.array([380.0, 333, 313, 283, 270]), np.array([398.0, 360, 335, 339, 301])
    load(melting_points(Br=x, Cl=y, BF4=[376, 288]))
    lines = db.sql("FROM melting_point_lines WHERE varied = 'anion'").to_dicts()
    assert len(lines) == 2  # two pairs are too few for BF4
    (line,) = [line for line in lines if line["target"] == "[Cl-]"]
    left_out = [
        np.polyval(np.polyfit(np.delete(x, i), np.delete(y, i), 1), x[i]) for i in range(len(x))
    ]
    assert line["n"] == 5
    assert [line["slope"], line["intercept_k"]] == pytest.approx(np.polyfit(x, y, 1))
    assert line["r2"] == pytest.approx(np.corrcoef(x, y)[0, 1] ** 2)
    assert line["aard_left_out"] == pytest.approx(100 * np.mean(abs(left_out / y - 1)))
