"""Measured data with their fits, and the analysis of triple-axis scans."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ._call import analyse
from ._data import Axis, DataArray, Estimate, Floats, column, estimate, floats, table
from ._errors import InputError, warn
from ._flags import PathLike, paths
from ._result import Figure, Folder, Json, Result, look_up


@dataclass(frozen=True, repr=False)
class Fit:
    """A fit of peaks. `fit["centre1"]` is a parameter with its error, and `message` says how the fit went."""

    parameters: Mapping[str, Estimate]
    reduced_chi_squared: float
    is_good: bool
    message: str
    _units: Mapping[str, str]

    def unit(self, name: str) -> str:
        """Returns the unit of a peak's parameter or of the background, and an empty text for any other."""
        return self._units.get(name.rstrip("0123456789"), "")

    def __getitem__(self, name: str) -> Estimate:
        return look_up(self.parameters, name, "parameter")

    def __repr__(self) -> str:
        rows = [["Parameter", "Value"], *self.parameters.items(), ["χ²/ν", f"{self.reduced_chi_squared:.3g}"]]
        return f"{self.message}\n{table(rows)}"


def peak_units(x: str, intensity: str) -> dict[str, str]:
    area = f"({intensity}) {x}".strip()
    return {"centre": x, "fwhm": x, "area": area, "height": intensity, "background": intensity}


def read_fit(fit: Json, x_unit: str, intensity_unit: str) -> Fit:
    return Fit(
        {name: estimate(parameter) for name, parameter in fit["parameters"].items()},
        fit["chiSquared"] / fit["freedom"] if fit["freedom"] > 0 and fit["chiSquared"] is not None else float("nan"),
        fit["status"] == "converged" and not fit.get("isPoor"),
        fit["message"],
        peak_units(x_unit, intensity_unit),
    )


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class MeasuredData(DataArray):
    """Intensities with the raw `counts` and `monitor` behind them, the `conditions` of the measurement, and any fit."""

    counts: Floats
    monitor: Floats
    conditions: Mapping[str, Any]
    fit: Fit | None = None


def intensities_along(
    axis: Axis,
    points: Sequence[Json],
    unit: str,
    *,
    coords: dict[str, Axis],
    conditions: Json,
    fit: Fit | None,
    figure: Figure | None = None,
) -> MeasuredData:
    """Reads a list of points, which `scans` and `reduce` give with the same keys."""
    return MeasuredData(
        name="Intensity",
        unit=unit,
        values=column(points, "intensity"),
        errors=column(points, "error"),
        axes=(axis,),
        coords=coords,
        counts=column(points, "counts"),
        monitor=column(points, "monitor"),
        conditions=conditions,
        fit=fit,
        figure=figure,
    )


class Analysis(Result):
    """The result of `scans` or of a reduction. It is a sequence of `MeasuredData`, one for each curve or slice."""

    def __init__(
        self, document: Json, folder: Folder, figures: dict[str, Figure], items: Sequence[MeasuredData], axis: Axis
    ) -> None:
        super().__init__(document, folder, figures)
        self._items = items
        self.axis = axis
        """What differs from one curve or slice to the next, such as the temperature."""

    def __len__(self) -> int:
        return len(self._items)

    def __getitem__(self, index: int) -> MeasuredData:
        return self._items[index]

    def __iter__(self) -> Iterator[MeasuredData]:
        return iter(self._items)

    @property
    def data(self) -> MeasuredData:
        """The only curve or slice."""
        if len(self) != 1:
            raise InputError(f"this result has {len(self)} curves or slices; choose one by its index, as in result[0]")
        return self[0]

    @property
    def fit(self) -> Fit:
        """The fit of the only curve or slice."""
        if self.data.fit is None:
            raise InputError("nothing was fitted; give the call an option such as fit='gaussian'")
        return self.data.fit

    def parameter(self, name: str) -> DataArray:
        """Returns a fitted parameter over all curves or slices, with NaN where it was not fitted."""
        fitted = [item.fit.parameters if item.fit else {} for item in self]
        units = {key: item.fit.unit(key) for item in self if item.fit for key in item.fit.parameters}
        unit = look_up(units, name, "parameter")
        values, errors = floats([parameters.get(name, (None, None)) for parameters in fitted]).T
        return DataArray(name=name, unit=unit, values=values, errors=errors, axes=(self.axis,))

    def __repr__(self) -> str:
        if len(self) == 0:
            return f"Figures without arrays: {', '.join(self.figures)}"
        if len(self) == 1:
            return self.data._heading() + (f"\n{self.data.fit}" if self.data.fit else "")
        names = list(dict.fromkeys(name for item in self if item.fit for name in item.fit.parameters))
        rows: list[list[object]] = [["", self.axis.label, "Points", *names]]
        for i, item in enumerate(self):
            fitted = item.fit.parameters if item.fit else {}
            rows.append(
                [i, self.axis.values[i], np.isfinite(item.values).sum(), *(fitted.get(name, "") for name in names)]
            )
        return table(rows)


def _intensity_unit(normalisation: Json) -> str:
    per = "s" if normalisation["per"] == "time" else "monitor"
    return f"counts per {per}" if normalisation["to"] == 1 else f"counts per {normalisation['to']:.10g} {per}"


def _curve(curve: Json, figure: Figure | None) -> MeasuredData:
    points = curve["points"]
    axis = Axis(curve["axis"]["name"], curve["axis"]["unit"], column(points, "x"))
    indices = floats([point.get("hkl") or [None] * 3 for point in points]).reshape(-1, 3).T
    coords = [Axis(name, "r.l.u.", values) for name, values in zip("hkl", indices, strict=True)]
    coords += [Axis("e", "meV", column(points, "e")), Axis("temperature", "K", column(points, "temperature"))]
    unit = _intensity_unit(curve["normalisation"])
    return intensities_along(
        axis,
        points,
        unit,
        coords={coord.name: coord for coord in coords if coord.name != axis.name},
        conditions={key: curve[key] for key in ("label", "files", "channel", "spurions")},
        fit=read_fit(curve["fit"], axis.unit, unit) if curve.get("fit") else None,
        figure=figure,
    )


def _read_scans(document: Json, folder: Folder) -> Analysis:
    if "points" not in document:
        raise InputError("give an option such as numbers= or fit= with a folder; command('scans', folder) lists it")
    figures = folder.figures_among(document.get("written") or [])
    curves = document.get("curves") or [document]
    items = [_curve(curve, next(iter(figures.values()), None) if len(curves) == 1 else None) for curve in curves]
    for curve, item in zip(curves, items, strict=True):
        complaint = item.fit.message if item.fit and not item.fit.is_good else curve.get("whyNoFit")
        if complaint:
            warn(f"{curve['label']}: {complaint}")
    run = document.get("run") or {"axis": {"name": "curve", "unit": ""}, "values": range(len(items))}
    axis = Axis(run["axis"]["name"], run["axis"]["unit"], floats(run["values"]))
    return Analysis(document, folder, figures, items, axis)


def scans(
    files: PathLike | Iterable[PathLike],
    *,
    fit: str | Sequence[str] | None = None,
    out: PathLike | None = None,
    plots: bool = True,
    **options: Any,
) -> Analysis:
    """Combines, normalises and fits measured triple-axis scans, from files or folders of them.

    `fit` names the peaks, as in `["gaussian", "dho"]`. Other options are the flags of `beamtime scans`, such as
    `numbers=range(40, 45)`, `against="T"`, `fix={"centre1": 0}` or `bound={"centre2": (3, 5)}`.
    """
    return analyse(["scans"], paths(files), {"fit": fit, **options}, _read_scans, out, plots)
