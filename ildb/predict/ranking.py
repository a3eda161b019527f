"""Which estimator answers when the user names none, and how far the published ones are off."""

import math
from collections.abc import Iterable

from ildb.estimators.base import Estimator

# The published models state no interval. These hold 90 % of the curated public values inside each
# model's range, each liquid counting once: half widths in ln(value), by benchmarks/recommended.py.
PUBLISHED_HALF_WIDTHS: dict[str, float] = {}


def best_first(estimators: Iterable[Estimator], property: str) -> list[Estimator]:
    """The trained models, whose intervals follow the liquid, and then the most accurate."""
    able = [e for e in estimators if e.property == property and e.kind == "pure"]
    return sorted(able, key=lambda e: (not e.trained, PUBLISHED_HALF_WIDTHS.get(e.name, math.inf)))
