"""Many runs of an instrument, with parameters that vary."""

import itertools
import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ._call import trace
from ._data import Axis, DataArray, column, estimate, floats, labelled, table
from ._flags import PathLike
from ._progress import ProgressOption
from ._result import Folder, Json, Result, look_up


@dataclass(frozen=True, repr=False)
class MonitorSeries:
    """A monitor over all runs: its total before any normalisation, and its mean and rms width along x and y.

    A spectrum has no y, and a polarisation has no mean or width at all. Those are None.
    """

    total: DataArray
    mean: DataArray | None = None
    width: DataArray | None = None
    mean_y: DataArray | None = None
    width_y: DataArray | None = None

    def __repr__(self) -> str:
        return "\n\n".join(f".{name}: {array!r}" for name, array in vars(self).items() if array is not None)


def _axis(varied: Json, values: Sequence[Any]) -> Axis:
    is_numeric = all(isinstance(value, int | float) for value in values)
    return Axis(varied["label"], varied.get("unit") or "", floats(values) if is_numeric else np.array(values, str))


def _axes(document: Json) -> tuple[tuple[Axis, ...], dict[str, Axis]]:
    """Gives a grid an axis for each parameter. Other runs lie along one axis, with their parameters as coordinates."""
    rows = [tuple(run["values"]) for run in document["runs"]]
    columns = list(zip(*rows, strict=True))
    distinct = [list(dict.fromkeys(values)) for values in columns]
    if columns and math.prod(map(len, distinct)) == len(rows) and list(itertools.product(*distinct)) == rows:
        return tuple(map(_axis, document["varied"], distinct)), {}
    first, *others = list(map(_axis, document["varied"], columns)) or [Axis("run", "", floats(range(1, len(rows) + 1)))]
    return (first,), {axis.name: axis for axis in others}


class Series(Result):
    """The result of `series`. `series[name]` is a monitor. Its arrays have NaN where a run failed or was not done."""

    def __init__(self, document: Json, folder: Folder) -> None:
        drawn = sorted(folder.existing().glob("series*"), key=lambda file: file.stem)
        super().__init__(document, folder, folder.figures_among(drawn))
        runs = document["runs"]
        self.axes, self.coords = _axes(document)
        self._shape = [len(axis.values) for axis in self.axes]
        self.status = np.array([run["status"] for run in runs]).reshape(self._shape)
        """Each run is "done", "failed" or "waiting"."""
        self.rate = self._array("Final rate", "n/s", [run.get("rate") for run in runs])
        self.columns = {
            own["name"]: self._array(own["name"], own.get("unit") or "", own["values"])
            for own in document.get("columns", [])
        }
        """The further columns that were asked for, by name."""
        self.monitors: dict[str, MonitorSeries] = {}
        by_key = [{monitor["key"]: monitor for monitor in run.get("monitors", [])} for run in runs]
        for key in dict.fromkeys(key for monitors in by_key for key in monitors):
            self._add_monitor([monitors.get(key) for monitors in by_key])

    def _array(self, name: str, unit: str, estimates: Sequence[Json | None]) -> DataArray:
        values = column(estimates, "value").reshape(self._shape)
        errors = column(estimates, "error").reshape(self._shape)
        return DataArray(name=name, unit=unit, values=values, errors=errors, axes=self.axes, coords=self.coords)

    def _add_monitor(self, runs: Sequence[Json | None]) -> None:
        first = next(run for run in runs if run)
        stem = first["file"].removesuffix(".dat")
        numbered = (f"{stem}-{number}" for number in itertools.count(2))
        name = next(name for name in itertools.chain([stem], numbered) if name not in self.monitors)
        arrays = [self._array(f"Total of {name}", first["unit"], [run and run["total"] for run in runs])]
        for i, axis in enumerate(first["axes"]):
            for moment in ("mean", "width"):
                estimates = [run and run["axes"][i].get(moment) for run in runs]
                arrays.append(self._array(f"{axis['name']}, {moment} in {name}", axis["unit"], estimates))
        self.monitors[name] = MonitorSeries(*arrays)

    def __getitem__(self, name: str) -> MonitorSeries:
        return look_up(self.monitors, name.removesuffix(".dat"), "monitor")

    def __iter__(self) -> Iterator[str]:
        return iter(self.monitors)

    def __repr__(self) -> str:
        columns = self.json.get("columns", [])
        varied = [labelled(one["label"], one.get("unit") or "") for one in self.json["varied"]]
        rows: list[list[object]] = [[*varied, *(array.label for array in self.columns.values()), self.rate.label]]
        for i, run in enumerate(self.json["runs"]):
            rate = estimate(run["rate"]) if "rate" in run else run["status"]
            rows.append([*run["values"], *(estimate(own["values"][i]) for own in columns), rate])
        return f"{self.json['title']}\n{table(rows)}\nMonitors: {', '.join(self.monitors)}"


def series(
    instrument: PathLike,
    vary: Mapping[Any, Any] | None = None,
    parameters: Mapping[str, Any] | None = None,
    *,
    columns: Mapping[str, str] | None = None,
    trajectories: float | None = None,
    out: PathLike | None = None,
    plots: bool = True,
    progress: ProgressOption = True,
    **options: Any,
) -> Series:
    """Runs an instrument for each value in `vary`, as in `{"guide.m": numpy.linspace(1, 4, 7)}`.

    Several parameters make a grid, or step side by side with `together=True`. Without `vary`, the file's own scan is
    done. `columns` names expressions to work out for each run, as in `{"gain": "total(exit) / total(entrance)"}`.
    With `out`, a series that was stopped goes on where it was. The rest is as for `simulate`.
    """
    options = {"vary": vary, "column": columns, "trajectories": trajectories, **options}
    return trace("series", instrument, parameters, options, Series, out, plots, progress)
