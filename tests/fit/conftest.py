from pathlib import Path

import pandas as pd
import pytest


@pytest.fixture(scope="session")
def printed():
    """A table of a paper, as a data frame."""
    return lambda name: pd.read_csv(Path(__file__).parent / "tables" / f"{name}.csv")


@pytest.fixture(scope="session")
def published(bundled):
    """Evaluate the one published fit that meets a condition, at some states."""

    def published(condition, **states):
        columns = ", ".join(f"unnest(${name}) AS at_{name}" for name in states)
        arguments = ", ".join(f"{name} := at_{name}" for name in states)
        rows = bundled.sql(
            f"SELECT fit_value(f, {arguments}, allow_poles := true) FROM fits AS f, "
            f"(SELECT {columns}, generate_subscripts(${next(iter(states))}, 1) AS position) "
            f"WHERE published AND {condition} ORDER BY position",
            states,
        ).fetchall()
        return [value for (value,) in rows]

    return published
