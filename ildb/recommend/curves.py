"""The form of a recommended curve, and where it holds. schema/macros/recommended.sql evaluates it.

ln(value) is a polynomial in x, a coordinate of temperature, and q, one of pressure.
"""

import numpy as np

from ildb.recommend.priors import Prior

# The powers of x and q in each term. A curve without data under pressure has only the first four.
POWERS = np.array([(0, 0), (1, 0), (2, 0), (3, 0), (0, 1), (1, 1), (0, 2), (2, 1), (1, 2), (0, 3)])
ISOBARIC_TERMS = 4

T_MARGIN_K = 2.0
P_MARGIN_KPA = 200.0

_TAIT_B_KPA = 200_000.0
_VOGEL_T0_K = 165.0
_VOGEL_CLEARANCE_K = 40.0
_VOGEL_SCALE_K = 177.0  # gives x the same slope at room temperature in both forms
_DECAY = 0.6  # of a term's expected size with each further power


def vogel_t0_k(t_min_k: np.ndarray) -> np.ndarray:
    return np.minimum(_VOGEL_T0_K, t_min_k - _VOGEL_CLEARANCE_K)


def terms(
    t_k: np.ndarray,
    p_kpa: np.ndarray,
    t_ref_k: np.ndarray,
    p_ref_kpa: np.ndarray,
    t0_k: np.ndarray | None,
) -> np.ndarray:
    """One row of terms for each state."""
    if t0_k is None:
        x = (t_k - t_ref_k) / 100
    else:
        x = _VOGEL_SCALE_K * (1 / (t_ref_k - t0_k) - 1 / (t_k - t0_k))
    q = np.log((_TAIT_B_KPA + p_kpa) / (_TAIT_B_KPA + p_ref_kpa))
    return (
        np.vander(x, 4, increasing=True)[:, POWERS[:, 0]]
        * np.vander(q, 4, increasing=True)[:, POWERS[:, 1]]
    )


def expected_coefficients(prior: Prior) -> tuple[np.ndarray, np.ndarray]:
    """The mean and standard deviation of each coefficient. Nothing is expected of the level."""
    mean = np.zeros(len(POWERS))
    mean[1], mean[ISOBARIC_TERMS] = prior.t_slope[0], prior.p_slope[0]
    deviation = np.where(POWERS[:, 1] > 0, prior.p_slope[1], prior.t_slope[1])
    deviation = deviation * _DECAY ** (POWERS.sum(axis=1) - 1)
    deviation[0] = np.inf
    return mean, deviation


def covered_region(t_k: np.ndarray, p_kpa: np.ndarray) -> list[dict[str, float]]:
    """Boxes of the states that have data at their pressure or above, both colder and warmer."""
    order = np.argsort(-p_kpa, kind="stable")
    coldest, warmest = np.minimum.accumulate(t_k[order]), np.maximum.accumulate(t_k[order])
    # Steps much smaller than the margin would only lengthen the list.
    widens = np.diff(np.ceil(warmest) - np.floor(coldest), prepend=-1) > 0
    widens[np.argmax(warmest - coldest)] = True
    ceilings = p_kpa[order][widens]
    last_of_its_pressure = np.diff(ceilings, append=-np.inf) < 0
    boxes = np.column_stack(
        [coldest[widens] - T_MARGIN_K, warmest[widens] + T_MARGIN_K, ceilings + P_MARGIN_KPA]
    )
    floor_kpa = max(0.0, float(p_kpa.min()) - P_MARGIN_KPA)
    return [
        {"t_from_k": cold, "t_to_k": warm, "p_from_kpa": floor_kpa, "p_to_kpa": ceiling}
        for cold, warm, ceiling in boxes[last_of_its_pressure].tolist()
    ]
