"""Second thoughts on the columns of a table, once all of them and their cells are known."""

import math
import re
from dataclasses import replace

from ildb.read.table import vocabulary
from ildb.read.table.columns import Column
from ildb.read.table.headings import Heading, trailing_unit
from ildb.read.table.statements import Recognises, fact_key, names_a_liquid, system_in
from ildb.read.table.vocabulary import AMOUNTS, NAMING, STATES, STORED_UNITS, key_of
from ildb.units import conversion, fits

# Wide enough for any liquid, and narrow enough to tell a factor from its reciprocal.
PLAUSIBLE = {
    "density": (400, 5000),
    "speed_of_sound": (300, 5000),
    "viscosity": (5e-5, 1e4),
    "kinematic_viscosity": (5e-8, 10),
    "surface_tension": (0.005, 0.2),
    "refractive_index": (1.1, 2.5),
    "heat_capacity": (20, 5000),
    "specific_heat_capacity": (400, 6000),
    "electrical_conductivity": (1e-7, 100),
    "thermal_conductivity": (0.03, 2),
    "molar_volume": (1e-5, 3e-3),
    "melting_point": (100, 1500),
    "temperature": (100, 1500),
}
_MOST_WATER_IN_A_PURE_SAMPLE = 0.02
_NAMES_TRIED = 8
_REPEAT_TOLERANCE = 1e-3


def is_value(column: Column) -> bool:
    return column.heading.is_property or column.meaning == "value"


def is_plausible(meaning: str, value: float) -> bool:
    lowest, highest = PLAUSIBLE.get(meaning, (-math.inf, math.inf))
    return lowest <= value <= highest


def review(columns: list[Column], recognises: Recognises) -> None:
    guessed = [column for column in columns if not column.is_chosen]
    for column in guessed:
        if not column.examples and column.cells and column.heading.problem:
            column.ignore("empty")
        elif column.meaning in ("lower", "upper") and all(c.meaning != "value" for c in columns):
            column.heading = Heading()
        _review_water(column)
        _review_scale(column)
    _find_liquid(columns, recognises)
    for column in guessed:
        if column.meaning == "unknown":
            _review_unknown(column, columns)
        _explain(column)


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


def _review_water(column: Column) -> None:
    heading = column.heading
    is_water = heading.meaning == "mass_fraction" and key_of(heading.of or "") in vocabulary.WATER
    if key_of(re.sub("ppm", "", column.header, flags=re.I)) in vocabulary.WATER or is_water:
        if "ppm" in column.header.lower():
            column.heading, column.facts = Heading("water", "ppm"), []
    elif heading.meaning == "water" and not heading.problem:
        most = max(filter(None, column.numbers()), default=0)
        if not heading.unit and most:
            column.doubt("it has no unit")
        elif conversion(heading.cell_unit, "1")(most) > _MOST_WATER_IN_A_PURE_SAMPLE:
            column.heading = Heading("mass_fraction", heading.unit, of="water", power=heading.power)
    if heading.meaning == "purity" and not heading.unit:
        column.heading = Heading("sample") if (column.typical() or 0) > 1 else heading


def _review_scale(column: Column) -> None:
    """Some authors write a power of ten on the wrong side, so its reading has to make sense."""
    heading = column.heading
    has_scale = heading.power or re.match(r"[x×*]? ?(10|1e)", heading.unit or "")
    if not has_scale or heading.problem or heading.log_base or heading.meaning not in PLAUSIBLE:
        return
    typical = column.typical()
    target = STORED_UNITS[heading.meaning]
    if typical is not None:
        value = conversion(heading.cell_unit, target)(typical)
        if not is_plausible(heading.meaning, value):
            column.doubt(
                f"by its power of ten, {typical:g} stands for {value:g} {target}, which no liquid "
                f"has; give the unit of the cells with {column.option('UNIT', '--unit')}"
            )


def _share_recognised(column: Column, recognises: Recognises) -> float:
    names = list(dict.fromkeys(column.examples))[:_NAMES_TRIED]
    known = sum(
        names_a_liquid(next((text for _, text in system_in(name)), name), recognises)
        for name in names
    )
    return known / len(names) if names else 0.0


def _find_liquid(columns: list[Column], recognises: Recognises) -> None:
    for column in columns:
        if column.meaning in NAMING and column.is_numeric and not column.is_chosen:
            column.ignore("numbers, not names")
    naming = [c for c in columns if c.meaning in NAMING and c.heading.slot in (None, 1)]
    if any(column.is_chosen or column.meaning != "liquid" for column in naming):
        return
    others = [
        column
        for column in columns
        if column.meaning in ("unknown", "sample", "formula")
        and not (column.is_chosen or column.is_numeric)
    ]
    if not others or any(_share_recognised(column, recognises) for column in naming):
        return
    found = [column for column in others if _share_recognised(column, recognises) >= 0.5]
    if found and (len(found) == 1 or all(column.meaning != "unknown" for column in found[1:])):
        found[0].heading = Heading("liquid")
        for column in naming:
            column.heading = Heading("sample")


def _review_unknown(column: Column, columns: list[Column]) -> None:
    """Leaving out a pressure or a composition would make the other columns wrong."""
    header = column.header
    if not column.is_numeric:
        if any(is_calculated(cell) for cell in set(column.cells)):
            column.heading = Heading("origin")
        return
    unit = trailing_unit(header)
    has = {other.meaning for other in columns if other.heading.is_known}
    is_pressure = re.search(r"(?<![a-z])press", header, re.I) or (unit and fits(unit, "kPa"))
    is_other = re.search(r"vapo|sat|modul|crit|intern|^p_?c\b|^k|unc|err|^u\W", header, re.I)
    if is_pressure and not is_other and "pressure" not in has:
        column.heading = Heading("pressure")
        column.doubt(_either(column, "it may be the pressure", f"pressure {unit or 'UNIT'}"))
    elif vocabulary.COMPOSITION.search(header) and "ppm" not in header.lower():
        if not has & set(AMOUNTS) and "refraction" not in header.lower():
            column.heading = Heading("mole_fraction")
            column.doubt(_either(column, "it may be a composition", "mole_fraction_1"))


def is_calculated(cell: str) -> bool:
    """Whether a cell such as "predicted" or "COSMO-RS" says that its row is no measurement."""
    return (
        len(cell) < 30
        and bool(re.match(rf"(?:{vocabulary.NOT_MEASURED.pattern})", cell, re.I))
        and not re.match(r"model \w*\d", cell, re.I)
    )


def _either(column: Column, problem: str, meaning: str) -> str:
    return f"{problem}; say so, as with {column.option(meaning)}, or use {column.option('ignore')}"


def _explain(column: Column) -> None:
    heading = column.heading
    if heading.log_base and math.isnan(heading.log_base):
        choice = f"{heading.meaning} {heading.unit or 'UNIT'}"
        column.doubt(
            "the base of its logarithm is not stated; give it with "
            f"{column.option('ln_' + choice)} or {column.option('log10_' + choice)}"
        )


def _stored(column: Column) -> list[float | None]:
    heading = column.heading
    convert = conversion(heading.cell_unit, STORED_UNITS.get(heading.meaning, heading.cell_unit))
    base = heading.log_base
    return [
        None if number is None else convert(base ** min(number, 100) if base else number)
        for number in column.numbers()
    ]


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
    alike = sum(math.isclose(a, b, rel_tol=_REPEAT_TOLERANCE * 10) for a, b in both)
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
                column.doubt(_either(column, problem, f"{column.meaning} {column.heading.unit}"))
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
