"""The search for an instrument's best parameters."""

from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from ._call import trace
from ._data import Axis, DataArray, column, estimate, floats, labelled, table
from ._errors import BeamtimeError
from ._flags import PathLike
from ._progress import ProgressOption
from ._result import Folder, Json, Result, ResultFile


def _history(document: Json) -> DataArray:
    generations = document["history"]
    merits = [generation.get("merit") for generation in generations]
    coords = [Axis(key, "", column(generations, key)) for key in ("runs", "trajectories")]
    for i, parameter in enumerate(document["parameters"]):
        centres = floats([generation["centre"][i] for generation in generations])
        coords.append(Axis(parameter["label"], parameter.get("unit") or "", centres))
    return DataArray(
        name=document["merit"],
        unit=document["unit"],
        values=column(merits, "value"),
        errors=column(merits, "error"),
        axes=(Axis("generation", "", floats(range(1, len(generations) + 1))),),
        coords={coord.name: coord for coord in coords},
    )


class Optimisation(Result):
    """The result of `optimise`. Its merits and gain come from the final check on fresh seeds, or else are NaN."""

    def __init__(self, document: Json, folder: Folder) -> None:
        super().__init__(document, folder, folder.figures(["optimisation"]))
        check = document.get("check") or {}
        found = [parameter for parameter in document["parameters"] if "best" in parameter]
        self.succeeded: bool = document["succeeded"]
        """This is false if the search was stopped, no candidate passed anything, or a constraint is not met."""
        # A label such as `guide.width,guide.height` stands for several paths that share one value.
        self.best: dict[str, float] = {path.strip(): one["best"] for one in found for path in one["label"].split(",")}
        """The best value of each free parameter. It serves as the `parameters` of `simulate`."""
        self.tolerances: dict[str, tuple[float, float]] = {
            one["label"]: (estimate(one.get("low")).value, estimate(one.get("high")).value) for one in found
        }
        """The range over which each parameter loses less than 1 %, as far as bounds and constraints allow."""
        self.merit = estimate(check.get("best"))
        self.start_merit = estimate(check.get("start"))
        self.gain = estimate(check.get("ratio"))
        """The best merit divided by that at the start."""
        self.history = _history(document)
        """The merit in each generation, with the parameters at its centre among the `coords`."""

    @property
    def instrument(self) -> ResultFile:
        """The instrument's file with the best values in it."""
        if not self.json.get("bestFile"):
            raise BeamtimeError("this optimisation found no best instrument")
        return ResultFile(self._folder, Path(self.json["bestFile"]).name)

    def __repr__(self) -> str:
        rows: list[list[object]] = [["Parameter", "Start", "Best", "1 % loss below", "1 % loss above"]]
        for one in self.json["parameters"]:
            limits = [one.get(side) for side in ("low", "high")]
            ends = [
                f"{end['value']:g}" + ("" if end["by"] == "loss" else f" ({end['by']})") if end else ""
                for end in limits
            ]
            rows.append([labelled(one["label"], one.get("unit") or ""), one["start"], one.get("best", ""), *ends])
        change = f"{self.history.label} goes from {self.start_merit} to {self.merit}, a factor of {self.gain}."
        lines = [table(rows), change if self.json.get("check") else "There is no checked value."]
        return "\n".join(lines if self.succeeded else [*lines, "The optimisation did not succeed."])


def optimise(
    instrument: PathLike,
    free: Mapping[Any, tuple[float | str, float | str] | None] | Iterable[str] | None = None,
    parameters: Mapping[str, Any] | None = None,
    *,
    maximise: str | None = None,
    minimise: str | None = None,
    constraints: str | Iterable[str] | None = None,
    out: PathLike | None = None,
    plots: bool = True,
    progress: ProgressOption = True,
    **options: Any,
) -> Optimisation:
    """Seeks the best values of the `free` parameters, given with their bounds as in `{"guide.m": (1, 4)}`.

    A parameter without bounds has those that the file declares. The figure of merit and the constraints are expressions
    such as `"transfer(exit)"` and `"width(exit) < 1 cm"`. What is left out comes from the file's `optimise` section.
    With `out`, a search that was stopped goes on where it was. The rest is as for `simulate`.
    """
    goal = {"free": free, "maximise": maximise, "minimise": minimise, "constraint": constraints}
    return trace("optimise", instrument, parameters, {**goal, **options}, Optimisation, out, plots, progress)
