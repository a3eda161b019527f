"""Data sets as rows of the `datasets` and `measurements` tables."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any

import numpy as np
import pyarrow as pa

from ildb.load.composition import System, mole_fractions
from ildb.load.identity import fingerprint
from ildb.properties import AMBIENT_P_KPA, STATE_PROPERTIES
from ildb.records import Dataset

# A value measured outside these limits is kept under a property name of its own.
_USUAL_CONDITIONS = {
    ("refractive_index", "wavelength_nm"): (588.0, 591.0, "refractive_index_other_wavelength"),
    ("electrical_conductivity", "frequency_hz"): (0.0, 1e7, "high_frequency_conductivity"),
}
_NUMBER_COLUMNS = ("t_k", "p_kpa", "value", "lower", "upper", "uncertainty", "x_1", "x_2", "x_3")


class Columns:
    """The points of one data set, by column."""

    def __init__(self, dataset: Dataset) -> None:
        self.dataset = dataset
        (self.rows, self.reported, value, uncertainty, t_k, p_kpa, *rest) = zip(
            *dataset.points, strict=True
        )
        self.amounts, self.conditions, lower, upper, self.remarks = rest
        variables = [t_k, p_kpa, value, lower, upper, uncertainty]
        variables += [*zip(*self.amounts, strict=True), *zip(*self.conditions, strict=True)]
        matrix = np.full((len(variables), len(value)), np.nan)
        for index, numbers in enumerate(variables):
            if numbers[0] is not None or numbers.count(None) < len(numbers):  # skip the empty
                matrix[index] = numbers
        self.numbers, self.others = matrix[:6], matrix[6:]
        self.p_assumed = np.isnan(self.numbers[1]) & _is_at_ambient_pressure(dataset)
        self.numbers[1, self.p_assumed] = AMBIENT_P_KPA
        self.fingerprint = fingerprint(dataset, self.numbers[:5], self.others)

    def properties(self) -> list[str]:
        dataset = self.dataset
        for index, condition in enumerate(dataset.conditions):
            if usual := _USUAL_CONDITIONS.get((dataset.property, condition)):
                low, high, other_name = usual
                found = (point[index] for point in self.conditions)
                return [
                    dataset.property if c is None or low <= c <= high else other_name for c in found
                ]
        return [dataset.property] * len(self.rows)


def _is_at_ambient_pressure(dataset: Dataset) -> bool:
    """Whether an unstated pressure can be taken as ambient; a dissolved gas sets its own."""
    under_gas = len(dataset.components) > 1 and "Gas" in dataset.phases
    return dataset.property in STATE_PROPERTIES | {"melting_point"} and not under_gas


class Batch:
    """Rows that wait to be written."""

    def __init__(self) -> None:
        self.datasets: list[dict[str, Any]] = []
        self.points = 0
        self._numbers: list[np.ndarray] = []
        self._lists: dict[str, list[Any]] = defaultdict(list)

    def add(
        self, columns: Columns, ids: dict[str, Any], molar_masses_g_mol: Sequence[float | None]
    ) -> str | None:
        """Add a data set under its `ids`; return why it lacks mole fractions, if it does."""
        dataset, dataset_id = columns.dataset, ids["dataset_id"]
        absolute = dataset.property if dataset.presentation == "absolute" else None
        fractions, composition_note = mole_fractions(
            System(dataset.amounts, dataset.solvent, molar_masses_g_mol, absolute),
            columns.others[: len(dataset.amounts)],
            columns.numbers[2],
        )
        self.datasets.append(ids | _description(columns) | {"composition_note": composition_note})
        self._numbers.append(np.concatenate([columns.numbers, fractions]))
        self.points += len(columns.rows)
        lists = self._lists
        lists["measurement_id"] += [f"{dataset_id}-{rank}" for rank in columns.fingerprint.ranks]
        lists["dataset_id"] += [dataset_id] * len(columns.rows)
        lists["property"] += columns.properties()
        lists["p_assumed"] += columns.p_assumed.tolist()
        lists["amounts"] += columns.amounts
        lists["conditions"] += columns.conditions
        lists["reported_value"] += columns.reported
        lists["remark"] += columns.remarks
        lists["input_row"] += columns.rows
        return composition_note

    def measurements(self) -> pa.Table:
        numbers = np.concatenate(self._numbers, axis=1)
        arrays = {
            name: pa.array(column, mask=~np.isfinite(column))
            for name, column in zip(_NUMBER_COLUMNS, numbers, strict=True)
        }
        types = dict.fromkeys(("amounts", "conditions"), pa.list_(pa.float64()))
        arrays |= {name: pa.array(items, types.get(name)) for name, items in self._lists.items()}
        return pa.table(arrays)


def _description(columns: Columns) -> dict[str, Any]:
    dataset = columns.dataset
    return {
        "property": dataset.property,
        "unit": dataset.unit,
        "reported_unit": dataset.reported_unit,
        "phase": dataset.phase,
        "phases": dataset.phases,
        "presentation": dataset.presentation,
        "reference_state": dataset.reference_state,
        "coverage_factor": dataset.coverage_factor,
        "method": dataset.method,
        "note": dataset.note,
        "simulated": dataset.simulated,
        "samples": [component.sample for component in dataset.components],
        "purities": [component.purity for component in dataset.components],
        "water_mass_fractions": [c.water_mass_fraction for c in dataset.components],
        "amounts": [
            {"basis": a.basis, "component": a.component + 1, "of_solvent": a.of_solvent}
            for a in dataset.amounts
        ],
        "solvent": [index + 1 for index in dataset.solvent],
        "subject": None if dataset.subject is None else dataset.subject + 1,
        "conditions": dataset.conditions,
        "file": dataset.file,
        "place": dataset.place,
        "fingerprint": columns.fingerprint.numbers,
        "roles": columns.fingerprint.roles,
    }
