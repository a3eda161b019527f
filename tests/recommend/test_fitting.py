"""The fit alone, on values made from known curves."""

import numpy as np
import pyarrow as pa
import pytest

from ildb.recommend.fitting import fit_recommendations

T_K = np.arange(283.15, 360, 10)


def density(t_k, p_kpa=101.325):
    """A line in T, compressed by the Tait equation."""
    b_kpa = 240_000 - 900 * (t_k - 298.15)
    return (1400 - 0.9 * (t_k - 298.15)) / (1 - 0.088 * np.log((b_kpa + p_kpa) / (b_kpa + 101.325)))


def series(source, t_k, value, p_kpa=101.325, liquid="a", property="density", uncertainty=None):
    states = zip(*np.broadcast_arrays(np.atleast_1d(t_k), p_kpa, value), strict=True)
    return [
        {
            "measurement_id": f"{liquid} {source} {t} {p} {v}",
            "dataset_id": f"{liquid} {source}",
            "source_id": source,
            "compound_id": liquid,
            "property": property,
            "t_k": float(t),
            "p_kpa": float(p),
            "value": float(v),
            "uncertainty": uncertainty,
        }
        for t, p, v in states
    ]


@pytest.fixture
def fit(bundled):
    """Fit rows, and give a function from a state to each liquid's {value, lower, upper}."""
    session = bundled._session

    def fit(rows):
        table = pa.Table.from_pylist(rows)
        table = table.set_column(8, "uncertainty", table["uncertainty"].cast(pa.float64()))
        fitted = fit_recommendations(session, table)

        def at(t_k, p_kpa=101.325):
            session.connection.register("fitted", fitted)
            query = "SELECT _curve_at(curve, $t, $p) FROM fitted ORDER BY compound_id"
            found = [row[0] for row in session.sql(query, {"t": t_k, "p": p_kpa}).fetchall()]
            return found if len(found) > 1 else found[0]

        return at

    return fit


def width(found):
    return (found["upper"] - found["lower"]) / found["value"]


def test_a_tait_surface_is_recovered_between_its_points(fit):
    t_k, p_kpa = (grid.ravel() for grid in np.meshgrid(T_K, [101.325, 2e4, 5e4, 1e5, 1.5e5]))
    at = fit(series("A", t_k, density(t_k, p_kpa), p_kpa))
    for state in [(298.15, 101.325), (330.0, 75_000.0), (351.0, 140_000.0)]:
        assert at(*state)["value"] == pytest.approx(density(*state), rel=1e-4)


@pytest.mark.parametrize("t0_k", [140, 165, 195])
def test_a_vogel_curve_is_recovered_over_several_decades(fit, t0_k):
    def viscosity(t_k):
        return 1e-4 * np.exp(850 / (t_k - t0_k))

    t_k = np.arange(263.15, 400, 10)
    at = fit(series("A", t_k, viscosity(t_k), property="viscosity"))
    for t in (265.0, 298.15, 390.0):
        assert at(t)["value"] == pytest.approx(viscosity(t), rel=0.01)


def test_a_source_counts_once_however_many_points_it_has(fit):
    many = np.linspace(283.15, 353.15, 500)
    at = fit(series("A", many, density(many) * 1.001) + series("B", T_K, density(T_K) * 0.999))
    assert at(318.15)["value"] == pytest.approx(density(318.15), rel=1e-4)


def test_a_deviant_lab_and_a_mistyped_point_do_not_move_the_value(fit):
    many = np.linspace(283.15, 353.15, 300)
    rows = series("biased", many, density(many) * 1.03)
    for lab, factor in {"A": 1.0003, "B": 0.9997, "C": 1.0001, "D": 0.9999}.items():
        rows += series(lab, T_K, density(T_K) * factor)
    at = fit(rows + series("A", 298.15, density(298.15) + 90))
    # The biased lab is 42 kg/m3 off, which would move a mean of the labs by 8.4.
    assert at(298.15)["value"] == pytest.approx(1400, abs=0.84)


def test_the_interval_follows_the_agreement_between_labs(fit):
    def labs(*factors):
        rows = [series(str(i), T_K, density(T_K) * factor) for i, factor in enumerate(factors)]
        return width(fit([row for one in rows for row in one])(298.15))

    agreeing, lone, disagreeing = labs(1, 1.0002, 0.9998, 1.0001), labs(1), labs(0.99, 1.01)
    assert agreeing < lone < disagreeing
    assert 0.005 < lone < 0.04  # a perfectly smooth series proves nothing about its sample
    assert disagreeing > 0.02


def test_a_wide_stated_uncertainty_widens_a_lone_sources_interval(fit):
    plain = fit(series("A", T_K, density(T_K)))(298.15)
    doubtful = fit(series("A", T_K, density(T_K), uncertainty=100.0))(298.15)
    assert width(doubtful) > 2 * width(plain)


def test_two_melting_points_far_apart_are_both_inside(fit):
    rows = [series(lab, 0, t, property="melting_point")[0] for lab, t in (("A", 388), ("B", 513))]
    found = fit(rows)(None, None)
    assert found["lower"] < 388 < found["value"] < 513 < found["upper"]


def test_a_lone_point_holds_only_beside_itself(fit):
    at = fit(series("A", 298.0, 1400.0))
    assert at(298.0)["value"] == pytest.approx(1400)
    assert at(299.5)["value"] == pytest.approx(density(299.65), abs=0.2)
    assert [at(303.15), at(293.15), at(298.0, 5000.0), at(None), at(298.0, -1.0)] == [None] * 5


def test_the_range_in_pressure_depends_on_temperature(fit):
    p_kpa = np.array([1e4, 3e4, 6e4])
    rows = series("A", T_K, density(T_K))
    for t_k in (293.15, 313.15):
        rows += series("B", t_k, density(t_k, p_kpa), p_kpa)
    at = fit(rows)
    assert at(303.15, 45_000.0)["value"] == pytest.approx(density(303.15, 45_000), rel=2e-4)
    assert at(343.15) is not None
    assert [at(343.15, 45_000.0), at(303.15, 70_000.0)] == [None, None]


def test_data_only_under_pressure_say_nothing_of_an_open_vessel(fit):
    p_kpa = np.array([2e4, 4e4, 6e4])
    assert fit(series("A", 298.15, density(298.15, p_kpa), p_kpa))(298.15) is None


def test_a_liquids_fit_depends_neither_on_other_liquids_nor_on_the_order(fit):
    own = series("A", T_K, density(T_K)) + series("B", T_K, density(T_K) * 1.002)
    other = series("A", T_K, density(T_K) * 0.7, liquid="b")
    assert fit((own + other)[::-1])(300.0)[0] == pytest.approx(fit(own)(300.0), rel=1e-12)


def test_absurd_values_spoil_no_other_fit(fit):
    rows = series("A", T_K, density(T_K))
    rows += series("A", [1e-3, 4000, 300, 300], [1e-200, 1e200, 0, -5], [0, 1e8, 1, 1], liquid="b")
    rows += series("A", [1, 25, 30], [1, 1e9, 1e-9], liquid="c", property="viscosity")
    assert fit(rows)(298.15)[0]["value"] == pytest.approx(1400, rel=1e-4)
