"""Finding what the modules of a package define."""

import importlib
import pkgutil
from collections.abc import Iterator
from functools import cache
from types import ModuleType
from typing import TypeVar

from ildb import estimators
from ildb.equations import Equation
from ildb.estimators.base import Estimator, Table

T = TypeVar("T")


@cache
def _modules() -> list[ModuleType]:
    found = pkgutil.iter_modules(estimators.__path__, f"{estimators.__name__}.")
    return [importlib.import_module(module.name) for module in found]


def _instances(module: ModuleType, kind: type[T]) -> Iterator[T]:
    """The module's public objects of this kind, also those in a list."""
    for name, value in vars(module).items():
        if not name.startswith("_"):
            items = value if isinstance(value, list) else [value]
            yield from (item for item in items if isinstance(item, kind))


def built_in_estimators() -> dict[str, Estimator]:
    return {e.name: e for module in _modules() for e in _instances(module, Estimator)}


def built_in_tables() -> list[Table]:
    return [table for module in _modules() for table in _instances(module, Table)]


def built_in_equations() -> list[Equation]:
    return [found for module in _modules() for found in equations_in(module)]


def equations_in(module: ModuleType) -> list[Equation]:
    """The equations that a module defines under public names; each is a macro of that name."""
    return [e for e in _instances(module, Equation) if e.function.__module__ == module.__name__]
