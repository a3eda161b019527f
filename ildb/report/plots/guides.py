"""The curve through an excess property's points, for when no fit of them is stored."""

from typing import Any

import numpy as np
import pandas as pd
from scipy.signal import find_peaks

from ildb.fit.fitting import Options, fit_points
from ildb.fit.least_squares import NoFit, evaluate
from ildb.fit.mixture import RATIONAL_EXCESS, REDLICH_KISTER

_VISIBLE = 0.03  # of the range of the values
_CHOICES = (
    Options(REDLICH_KISTER),
    Options(RATIONAL_EXCESS),
    *(Options(REDLICH_KISTER, [terms]) for terms in (4, 3, 2, 1)),
)


def guide(points: Any, t_k: float) -> Any:
    """The columns model, x and value of the first fit that has no more humps than the points.

    A polynomial of many terms swings in the gaps between them, which would look like a finding.
    """
    mixed = points[points.x.between(0, 1, "neither")]
    if mixed.x.nunique() > 2:
        means = points.groupby(points.x.round(3)).y.mean().to_numpy()
        height = _VISIBLE * np.ptp([0, *means])
        x = np.linspace(points.x.min(), points.x.max(), 201)
        given = {"x_1": mixed.x.to_numpy(), "value": mixed.y.to_numpy()}
        for options in _CHOICES:
            try:
                fit = fit_points(options, given | {"t_k": np.full(len(mixed), t_k)})
            except NoFit:
                continue
            y = evaluate(options.model, {"x_1": x, "t_k": np.full(len(x), t_k)}, fit["parameters"])
            if not fit["has_pole"] and _humps(y, height) <= _humps(means, height):
                return pd.DataFrame({"model": options.model.name, "x": x, "value": y})
    return pd.DataFrame(columns=["model", "x", "value"])


def _humps(values: Any, height: float) -> int:
    closed = np.array([0, *values, 0])
    return sum(len(find_peaks(sign * closed, prominence=height)[0]) for sign in (1, -1))
