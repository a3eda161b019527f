"""Which columns belong together: tables side by side, repeats, and uncertainties."""

import math
from dataclasses import replace

from ildb.read.table.columns import Column
from ildb.read.table.heading import Heading
from ildb.read.table.statements import fact_key
from ildb.read.table.vocabulary import AMOUNTS, NAMING, STATES, STORED_UNITS, key_of
from ildb.units import conversion, fits

_REPEAT_TOLERANCE = 0.01  # allows for rounding after a conversion


def is_value(column: Column) -> bool:
    return column.heading.is_property or column.meaning == "value"


def panels(columns: list[Column]) -> list[list[Column]]:
    """The tables that stand side by side under one header, as in "T, ρ, T, ρ"."""
    groups: list[list[Column]] = [[]]
    for position, column in enumerate(columns):
        current = groups[-1]
        is_leading = column.meaning in (*NAMING, *STATES, *AMOUNTS)
        first = next((i for i, c in enumerate(current) if _kind(c) == _kind(column)), None)
        is_repeat = is_leading and first is not None and any(map(is_value, current[first:]))
        if is_repeat and any(map(is_value, columns[position:])):
            groups.append([])
        groups[-1].append(column)
    for group in groups:
        _drop_repeats(group)
    for group in groups[1:]:
        own = {fact_key(column.heading) for column in group}
        shared = [c for c in groups[0] if not is_value(c) and fact_key(c.heading) not in own]
        group[:0] = [column for column in shared if column.meaning in (*NAMING, *STATES, *AMOUNTS)]
    return groups


def _kind(column: Column) -> tuple[object, ...]:
    is_naming = column.meaning in NAMING
    return column.meaning, fact_key(column.heading), key_of(column.header) if is_naming else None


def _stored(column: Column) -> list[float | None]:
    heading = column.heading
    convert = conversion(heading.cell_unit, STORED_UNITS.get(heading.meaning, heading.cell_unit))
    return [None if number is None else convert(number) for number in column.numbers()]


def _repeats(column: Column, earlier: Column) -> bool:
    """Whether a column is an earlier one in another unit."""
    if column.meaning != earlier.meaning or column.facts != earlier.facts:
        return False
    if column.heading.problem or column.heading.log_base:
        return True
    if column.heading.cell_unit == earlier.heading.cell_unit:
        return False
    pairs = list(zip(_stored(column), _stored(earlier), strict=True))
    both = [(a, b) for a, b in pairs if a is not None and b is not None]
    adds_values = any(a is not None and b is None for a, b in pairs)
    alike = sum(math.isclose(a, b, rel_tol=_REPEAT_TOLERANCE) for a, b in both)
    return not adds_values and alike > len(both) / 2


def _drop_repeats(group: list[Column]) -> None:
    usable = [c for c in group if c.heading.is_property and not c.heading.problem]
    direct = [column for column in usable if not column.heading.log_base]
    for column in group:
        if column.is_chosen or not column.heading.is_property:
            continue
        is_secondary = column.heading.problem or column.heading.log_base
        for other in direct:
            if other is column or not other.heading.is_property:
                continue
            if (is_secondary or other.index < column.index) and _repeats(column, other):
                column.ignore(f"taken to repeat {other.header!r}")
            elif other.meaning == "density" and column.meaning in (
                "molar_volume",
                "specific_volume",
            ):
                column.ignore("derived from the density")
            elif column.meaning == other.meaning and column.label != other.label:
                problem = f"it is not clear what {column.label or other.label!r} stands for"
                column.ask(problem, f"{column.meaning} {column.heading.cell_unit}")
            else:
                continue
            break
    seen: dict[tuple[object, ...], Column] = {}
    ranked = sorted(group, key=lambda c: (not c.is_chosen, bool(c.heading.problem)))
    for column in ranked:
        if is_value(column) or column.meaning in ("ignore", "unknown", "uncertainty", "remark"):
            continue
        first = seen.setdefault((column.meaning, fact_key(column.heading)), column)
        if first is not column and column.meaning in ("liquid", "abbreviation"):
            column.heading = replace(column.heading, meaning="abbreviation")
        elif first is not column and column.meaning not in ("sample", "origin"):
            column.ignore(f"{first.header!r} gives the {column.meaning.replace('_', ' ')}")


def link_uncertainties(panel: list[Column]) -> dict[int, Column]:
    """The uncertainty column of each value column, by index. The others are ignored."""
    values = list(filter(is_value, panel))
    spreads = [column for column in panel if column.meaning == "uncertainty"]
    quantities = [c for c in panel if c.meaning in (*STATES, *AMOUNTS, "ignore") or is_value(c)]
    links: dict[int, Column] = {}
    for spread in spreads:
        fitting = [c for c in values if could_be_spread_of(spread.heading, c.heading)]
        before = [c for c in quantities if c.index < spread.index and c.is_numeric][-1:]
        # A lone "uncertainty" after the last of several properties may be of any of them.
        is_trailing = len(spreads) == 1 and before == values[-1:] and spread.header != "±"
        if before and before[0] in fitting and (spread.is_chosen or not is_trailing):
            fitting = before
        elif before and not is_value(before[0]) and not spread.heading.choices:
            unit, target = spread.heading.unit, STORED_UNITS.get(before[0].meaning)
            is_of_that = not unit or not target or fits(unit, target) or fits(unit, "1")
            fitting = [] if is_of_that else fitting
        if len(fitting) == 1 and fitting[0].index not in links:
            links[fitting[0].index] = spread
        else:
            spread.ignore("not clearly the uncertainty of one stored property")
    return links


def could_be_spread_of(spread: Heading, value: Heading) -> bool:
    if spread.choices and not {value.meaning, "value"} & set(spread.choices):
        return False
    if not spread.unit or value.meaning == "value":
        return True
    target = STORED_UNITS.get(value.meaning, value.cell_unit)
    return fits(spread.unit, "1") or fits(spread.unit, target)
