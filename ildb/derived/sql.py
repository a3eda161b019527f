"""What the derived properties add to SQL, besides the files under schema/."""

from collections.abc import Iterator
from functools import partial

from ildb.derived import binaries, liquids, uncertainty, water
from ildb.estimators.registry import equations_in
from ildb.query.definitions import Definition, macro_of


def definitions() -> Iterator[Definition]:
    for module in (liquids, binaries, uncertainty):
        yield from map(macro_of, equations_in(module))
    for name, needs in (("water_values", "pure_needs"), ("water_densities", "density_needs")):
        build = partial(water.build_water_values, needs=needs)
        yield Definition(name, "derived", build=build, needs=(needs,), version="1")
