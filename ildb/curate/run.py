"""The built-in rules, in order."""

import pyarrow as pa

from ildb.curate.settings import Settings
from ildb.query.session import Session


def find_flags(session: Session, settings: Settings) -> pa.Table:
    return session.arrow(
        "SELECT measurement_id, 'out_of_bounds' AS rule, 'reject' AS severity, "
        "'no liquid has this density' AS reason FROM pure "
        "WHERE property = 'density' AND value NOT BETWEEN ? AND ? ORDER BY ALL",
        [settings["density.min"], settings["density.max"]],
    )
