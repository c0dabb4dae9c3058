"""One run of an instrument."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any

from ._call import trace
from ._data import Axis, DataArray, Estimate, Floats, estimate, floats, table
from ._flags import PathLike
from ._progress import ProgressOption
from ._result import Figure, Folder, Json, Result, look_up


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Monitor(DataArray):
    """A spectrum, or a map with a row for each y.

    `counts` are the trajectories in each bin, and `total` is all that was counted, before any normalisation.
    """

    counts: Floats
    total: Estimate


def _axis(axis: Json) -> Axis:
    return Axis(axis["name"], axis["unit"], floats(axis["centres"]), floats(axis["edges"]))


def _monitor(output: Json, figure: Figure | None) -> Monitor:
    axes = [_axis(output[key]) for key in ("y", "x") if key in output]
    if len(axes) == 2 and axes[0].name == axes[1].name:
        axes = [replace(axis, name=f"{axis.name} {key}") for axis, key in zip(axes, "yx", strict=True)]
    return Monitor(
        name=output["value"]["name"],
        unit=output["value"]["unit"],
        values=floats(output["values"]).reshape(output["shape"]),
        errors=floats(output["errors"]).reshape(output["shape"]),
        counts=floats(output["counts"]).reshape(output["shape"]),
        axes=tuple(axes),
        total=estimate(output.get("within"), "rate"),
        figure=figure,
    )


class Simulation(Result):
    """The result of `simulate`. `run[name]` is a monitor, by its file with or without `.dat`, or its module's name."""

    def __init__(self, document: Json, folder: Folder) -> None:
        outputs: dict[str, Json] = {}
        for output in document["outputs"]:
            if output["kind"] != "text":
                stem = output["file"].removesuffix(".dat")
                outputs[output["name"] if stem in outputs else stem] = output
        super().__init__(document, folder, folder.figures([*outputs, "time-distance"]))
        self.title: str = document.get("title") or "Simulation"
        self.trajectories: int = document["trajectories"]
        self.seed: int = document["seed"]
        self.partial: bool = document["partial"]
        """Whether an interrupt or the time limit ended the run early."""
        self.rate = estimate(document["stages"][-1], "rate")
        """The neutrons per second after the last module."""
        self.monitors = {name: _monitor(output, self.figures.get(name)) for name, output in outputs.items()}
        self._aliases = {output[key]: name for name, output in outputs.items() for key in ("file", "name")}
        for stage in document["stages"]:
            own = [name for name, output in outputs.items() if output["position"] == stage["position"]]
            if stage.get("name") and len(own) == 1:
                self._aliases.setdefault(stage["name"], own[0])

    def __getitem__(self, name: str) -> Monitor:
        return look_up(self.monitors, name if name in self.monitors else self._aliases.get(name, name), "monitor")

    def __contains__(self, name: str) -> bool:
        return name in self.monitors or name in self._aliases

    def __iter__(self) -> Iterator[str]:
        return iter(self.monitors)

    def __repr__(self) -> str:
        stages = [[stage.get("name") or stage["module"], estimate(stage, "rate")] for stage in self.json["stages"]]
        heading = f"{self.title}: {self.trajectories:,} trajectories{' (partial)' if self.partial else ''}"
        return f"{heading}\n{table([['Module', 'Rate (n/s)'], *stages])}\nMonitors: {', '.join(self.monitors)}"


def simulate(
    instrument: PathLike,
    parameters: Mapping[str, Any] | None = None,
    *,
    trajectories: float | None = None,
    seed: int | None = None,
    out: PathLike | None = None,
    plots: bool = True,
    progress: ProgressOption = True,
    **options: Any,
) -> Simulation:
    """Traces an instrument: native YAML, a McStas `.instr` file, or a VITESS pipe or `.gui` file.

    `parameters` changes values, as in `{"Ei": 5, "guide.m": 3, "slit.width": "25 mm"}`. Files go to `out`, or else to a
    temporary folder. `plots=False` saves the time for figures. `progress` may be a function that takes a `Progress`.
    Other options are the flags of `beamtime simulate`, such as `precision="1%"` or `threads=4`.
    """
    options = {"trajectories": trajectories, "seed": seed, **options}
    return trace("simulate", instrument, parameters, options, Simulation, out, plots, progress)
