"""From structures to the parameters of the learned estimators."""

from collections.abc import Mapping, Sequence
from functools import lru_cache

from ildb.identify.structure import Structure
from ildb.learn.ions import is_covered, salts_of
from ildb.learn.model import Models, Predictor

_BATCH = 4000  # bounds the memory that comparing ions takes


def learned_parameters(
    models: Models, property: str, structures: Sequence[Structure]
) -> list[Mapping[str, float] | None]:
    covered = list({s.key: s for s in structures if is_covered(s)}.values())
    found = {}
    for start in range(0, len(covered), _BATCH):
        batch = tuple(covered[start : start + _BATCH])
        columns = _predictor(models, batch).parameters(property)
        rows = zip(*(column.tolist() for column in columns.values()), strict=True)
        for structure, row in zip(batch, rows, strict=True):
            found[structure.key] = dict(zip(columns, row, strict=True))
    return [found.get(structure.key) for structure in structures]


@lru_cache(maxsize=1)
def _predictor(models: Models, structures: tuple[Structure, ...]) -> Predictor:
    """Kept, because the same liquids are usually asked for one property after another."""
    return Predictor(models, salts_of(structures, models.ions))
