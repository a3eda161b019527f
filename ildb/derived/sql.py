"""What the derived properties add to SQL, besides the files under schema/."""

from collections.abc import Iterator

from ildb.derived import binaries, liquids, uncertainty, water
from ildb.estimators.registry import equations_in
from ildb.query.definitions import Definition, macro_of


def definitions() -> Iterator[Definition]:
    for module in (liquids, binaries, uncertainty):
        yield from map(macro_of, equations_in(module))
    yield Definition(
        "water_values",
        "derived",
        build=water.build_water_values,
        needs=("pure_needs",),
        version="1",
    )
