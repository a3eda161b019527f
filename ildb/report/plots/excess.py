"""An excess or apparent molar property of a binary, with its fit."""

from typing import Any

import numpy as np
import pyarrow as pa
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ildb.errors import InputError
from ildb.fit.models import model_named
from ildb.properties import AMBIENT_P_KPA, property_name
from ildb.report.context import Context, Liquid
from ildb.report.literature import distinct_labels
from ildb.report.plots import marks
from ildb.report.plots.canvas import Entry, finish, new_axes
from ildb.report.plots.states import at_pressure, at_temperature, busiest, pressure_text
from ildb.report.quantities import number

# Each column of `excess` that can be drawn, and the measured properties behind it.
MEASURED = {
    "excess_volume": ["density"],
    "excess_compressibility": ["density", "speed_of_sound"],
    "excess_speed_of_sound": ["density", "speed_of_sound"],
    "refractive_index_deviation": ["refractive_index"],
    "refractive_index_deviation_by_volume": ["refractive_index"],
    "molar_refraction_deviation": ["density", "refractive_index"],
    "molar_refraction_deviation_lee2017": ["density", "refractive_index"],
    "viscosity_deviation": ["viscosity", "kinematic_viscosity"],
    "apparent_molar_volume": ["density"],
    "apparent_molar_compressibility": ["density", "speed_of_sound"],
}
_MOST_ISOTHERMS = 12


class ExcessPlot:
    """One source's isotherms, or all the sources at one temperature."""

    def __init__(
        self,
        context: Context,
        pair: tuple[Liquid, Liquid],
        property: str,
        p_kpa: float = AMBIENT_P_KPA,
    ) -> None:
        self._context, self._pair, self._property, self._p_kpa = context, pair, property, p_kpa
        self._ids = {"first": pair[0].compound_id or "", "second": pair[1].compound_id or ""}
        self._shown, self._is_apparent = context.quantity(property), property.startswith("apparent")
        self._system = " + ".join(liquid.short_name for liquid in pair)
        rows = context.frame("excess_states", **self._ids, measured=MEASURED[property])
        rows = rows.assign(
            p_kpa=rows.p_kpa.fillna(AMBIENT_P_KPA),
            label=distinct_labels(rows),
            x=rows.molality if self._is_apparent else rows.x,
            y=rows[property] * self._shown.factor,
            error=rows.get(f"{property}_uncertainty", np.nan) * self._shown.factor,
        )
        rows = at_pressure(rows, p_kpa).dropna(subset=["x", "y"])
        # A source whose only states are the pure ends says nothing of the mixture.
        self.points = rows[rows.source_id.isin(rows.source_id[rows.x_1.between(0, 1, "neither")])]

    def figure(
        self, source_id: str | None = None, t_k: float | None = None, model: str | None = None
    ) -> Figure:
        points = self.points
        own = points[points.source_id == source_id] if source_id else points
        if t_k is None and own.source_id.nunique() > 1:
            (t_k,) = busiest(own, 1)
        if t_k is not None:
            points, own = at_temperature(points, t_k), at_temperature(own, t_k)
        if own.empty:
            raise InputError(self._why_empty(source_id, t_k))
        stored = self._context.frame(
            "excess_fit_curves", **self._ids, property=self._property, model=model
        )
        held = [t_k] if t_k is not None else sorted(busiest(own, _MOST_ISOTHERMS))
        state = f"{number(held[0])} K and " * (len(held) == 1) + pressure_text(self._p_kpa)
        axes = new_axes(
            self._x_label(own),
            self._shown.label,
            f"{self._system} at {state}",
            own.label.iloc[0] if t_k is None else "",
        )
        fits: dict[str, Any] = {}
        if t_k is not None:
            entries = marks.by_source(axes, points, marks.palette(points), source_id)
            fits |= self._draw_fit(axes, own, stored, t_k, "black", model)
        else:
            entries, points = [], own[np.isin(own.index, _indexes(own, held))]
            shades = colormaps["viridis"](np.linspace(0.05, 0.85, len(held)))
            for index, (level, colour) in enumerate(zip(held, shades, strict=True)):
                group, style = at_temperature(own, level), marks.series_style(index)
                if len(held) <= 3:
                    marks.error_bars(axes, group, colour)
                mark = marks.dots(axes, group, **style | {"color": colour})
                entries.append((mark, f"{number(level)} K"))
                fits = self._draw_fit(axes, group, stored, level, colour, model) | fits
        if model and not fits:
            raise InputError(
                f"these points have no {model} fit that can be drawn; `ildb fit` makes one"
            )
        heights = [
            y for line in axes.lines if line.get_linestyle() == "-" for y in line.get_ydata()
        ]
        flags = marks.frame_points(axes, points, also_y=heights + [0] * (not self._is_apparent))
        if not self._is_apparent:
            axes.axhline(0, color="black", linewidth=0.5, zorder=2)
            axes.set_xlim(-0.015, 1.015)
        named: list[Entry] = [(line, text) for text, line in fits.items()]
        return finish(axes, [*named, *flags, *entries])

    def _x_label(self, points: Any) -> str:
        if not self._is_apparent:
            return f"Mole fraction of {self._pair[0].short_name}"
        row = points.iloc[0]
        is_first = row[f"compound_id_{row.solute}"] == self._ids["first"]
        return f"Molality of {self._pair[0 if is_first else 1].short_name} / (mol kg⁻¹)"

    def _why_empty(self, source_id: str | None, t_k: float | None) -> str:
        state = f"{number(t_k)} K and " * (t_k is not None) + pressure_text(self._p_kpa)
        return (
            f"{'this source' if source_id else 'the database'} has no {self._property} of "
            f"{self._system} at {state}; it needs the "
            f"{' and '.join(MEASURED[self._property][:2]).replace('_', ' ')} of the mixture and "
            "of its components"
        )

    def _draw_fit(
        self, axes: Axes, points: Any, stored: Any, t_k: float, colour: Any, model: str | None
    ) -> dict[str, Any]:
        """A stored fit of these sources, or else a Redlich-Kister fit of the unflagged points."""
        sources = set(points.source_id)
        stored = at_temperature(stored, t_k)
        stored = at_pressure(stored.fillna({"p_kpa": AMBIENT_P_KPA}), self._p_kpa)
        stored = (
            stored[[sources <= set(ids) for ids in stored.source_ids]] if len(stored) else stored
        )
        if len(stored):
            first = stored.iloc[0]
            curve = stored[(stored.fit_id == first.fit_id) & (stored.t_k == first.t_k)]
            x, y = (
                curve.molality if self._is_apparent else curve.x,
                curve.value * self._shown.factor,
            )
            text = f"{'Published' if first.published else 'Stored'} {first.model} fit"
        elif model or self._is_apparent:
            return {}
        else:
            sound = points[points.severity == ""]
            with self._context.table("_points", pa.table({"x": sound.x, "y": sound.y})):
                curve = self._context.frame("redlich_kister_curve")
            x, y = curve.x, curve.value
            text = "Redlich–Kister fit" + " of all sources" * (len(sources) > 1)
        return {text: axes.plot(x, y, color=colour, lw=1, zorder=3.5)[0]} if len(curve) else {}


def _indexes(rows: Any, temperatures: list[float]) -> list[int]:
    return [index for t_k in temperatures for index in at_temperature(rows, t_k).index]


def excess_plot(
    context: Context,
    first: str,
    second: str,
    *,
    property: str = "excess_volume",
    t_k: float | None = None,
    p_kpa: float = AMBIENT_P_KPA,
    source: str | None = None,
    model: str | None = None,
) -> Figure:
    pair = context.liquid(first), context.liquid(second)
    plot = ExcessPlot(context, pair, property_name(property, list(MEASURED)), p_kpa)
    source_id = context.source_id(source) if source else None
    return plot.figure(source_id, t_k, model and model_named(model).name)
