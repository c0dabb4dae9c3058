"""Reads what the verbs of `beamtime reduce` give."""

import csv
import itertools
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from ._analysis import Analysis, Fit, MeasuredData, intensities_along, peak_units, read_fit
from ._data import Axis, Floats, column, estimate, floats
from ._result import Folder, Json

UNITS = {
    **dict.fromkeys(("h", "k", "l", "px", "py"), "r.l.u."),
    **{"x": "", "e": "meV", "q": "Å⁻¹", "distance": "Å⁻¹", "a3": "°", "a4": "°"},
}
# A map's rows and columns, for a powder average, a path and the scattering plane.
MAP_AXES = (("e", "q"), ("e", "distance"), ("py", "px"))


def _unit_of(document: Json) -> str:
    return str(document.get("intensityUnit") or "counts per monitor")


def _fit(fit: Json, unit: str) -> Fit:
    """Reads a pooled cut's fit. That of a slice has its peaks numbered, so that its parameters are named alike."""
    if "parameters" in fit:
        return read_fit(fit, "meV" if fit["axis"] == "E" else "r.l.u.", unit)
    parameters = {
        f"{name}{number}": estimate(peak[name])
        for number, peak in enumerate(fit["peaks"], 1)
        for name in ("centre", "distance", "fwhm", "height", "area")
    }
    parameters |= dict(zip(("background", "slope"), map(estimate, fit["baseline"]), strict=False))
    message = "; ".join(fit["doubts"]) or "The fit converged."
    units = {**peak_units("Å⁻¹", unit), "centre": "", "distance": "Å⁻¹"}
    return Fit(parameters, float(column([fit], "reducedChiSquared")[0]), not fit["doubts"], message, units)


def _along_line(part: Json, unit: str) -> MeasuredData:
    """Reads a cut, or a slice's scattered points, which are then simply numbered."""
    points = part["points"]
    coords = {name: Axis(name, UNITS[name], column(points, name)) for name in UNITS if points and name in points[0]}
    along = next((name for name in ("x", "q", "e") if name in coords), None)
    axis = coords.pop(along) if along else Axis("point", "", floats(range(len(points))))
    fit = part.get("fit")
    conditions = ("index", "ei", "ef", "en", "temperature", "field", "scans", "energyRange", "at", "radius")
    return intensities_along(
        axis,
        points,
        unit,
        coords=coords,
        conditions={key: part[key] for key in conditions if key in part},
        fit=_fit(fit, unit) if fit else None,
    )


def _on_grid(bins: Sequence[Json], names: tuple[str, str], unit: str, conditions: Json) -> MeasuredData:
    """Lays the measured bins out as a map, with NaN in the others. Rows and columns without any are left out."""
    (y, row), (x, place) = (np.unique(column(bins, name), return_inverse=True) for name in names)

    def grid(key: str) -> Floats:
        cells = np.full((len(y), len(x)), np.nan)
        cells[row, place] = column(bins, key)
        return cells

    return MeasuredData(
        name="Intensity",
        unit=unit,
        values=grid("intensity"),
        errors=grid("error"),
        axes=(Axis(names[0], UNITS[names[0]], y), Axis(names[1], UNITS[names[1]], x)),
        counts=grid("counts"),
        monitor=grid("monitor"),
        conditions=conditions,
    )


def _analysis(document: Json, folder: Folder, items: list[MeasuredData]) -> Analysis:
    figures = folder.figures_among(document.get("files") or [])
    if len(items) == 1:
        items = [replace(items[0], figure=next(iter(figures.values()), None))]
    if items and all("en" in item.conditions for item in items):
        axis = Axis("e", "meV", column((item.conditions for item in items), "en"))
    else:
        axis = Axis("index", "", floats(range(len(items))))
    return Analysis(document, folder, figures, items, axis)


def read_reduction(document: Json, folder: Folder) -> Analysis:
    unit = _unit_of(document)
    if "points" not in document:
        return _analysis(document, folder, [_along_line(part, unit) for part in document["slices"]])
    bins = document["points"]
    names = next((names for names in MAP_AXES if bins and set(names) <= set(bins[0])), None)
    # A powder average in one window of energy is a curve.
    if names is None or (names[1] == "q" and len({one["e"] for one in bins}) == 1):
        return _analysis(document, folder, [_along_line(document, unit)])
    return _analysis(document, folder, [_on_grid(bins, names, unit, {})])


def read_maps(document: Json, folder: Folder) -> Analysis:
    """The JSON has only the maps' totals, so their bins are read from the table that the command wrote."""
    items = []
    if "maps" in document:
        with Path(folder.existing(), "maps.csv").open(encoding="utf-8-sig", newline="") as file:
            rows = ({key: text or None for key, text in row.items()} for row in csv.DictReader(file))
            for window, bins in itertools.groupby(rows, lambda row: (row["e_low"], row["e_high"])):
                low, high = floats(window).tolist()
                conditions = {"energyRange": [low, high], "en": (low + high) / 2}
                items.append(_on_grid(list(bins), MAP_AXES[2], _unit_of(document), conditions))
    return _analysis(document, folder, items)
