"""Plans triple-axis scans: their false peaks, and the resolution."""

from typing import Any

from ._call import analyse
from ._data import Floats, column, floats, table
from ._flags import PathLike, paths
from ._result import Folder, Json, Result

POINT_COLUMNS = ("h", "k", "l", "e", "ei", "ef", "a1", "a2", "a3", "a4", "a5", "a6", "temperature")
# The resolution's axes in the order of its matrix, with their names in the command's JSON and their units.
RESOLUTION_AXES = {
    "q_parallel": ("qParallel", "Å⁻¹"),
    "q_perpendicular": ("qPerpendicular", "Å⁻¹"),
    "q_vertical": ("qVertical", "Å⁻¹"),
    "energy": ("energy", "meV"),
}


class Plan(Result):
    """The result of `spurions`."""

    def __init__(self, document: Json, folder: Folder) -> None:
        super().__init__(document, folder, folder.figures_among(document.get("files") or []))
        self.points: dict[str, Floats] = {name: column(document["points"], name) for name in POINT_COLUMNS}
        """Each point's h, k, l, energies in meV, angles in degrees and temperature in K; NaN where it has none."""
        self.spurions: list[Json] = document["verdict"]
        """Each false peak, with its `level`, `hkl`, `e`, `where`, `cause` and `test`."""
        self.suggestions: list[Json] = document.get("suggestions") or []
        """With `suggest=True`, other ways to measure the same thing, each with a `description` and its `changes`."""

    def __repr__(self) -> str:
        lines = [f"{len(self.json['points'])} points; predicted spurions: {len(self.spurions)}"]
        lines += [f"{spurion['level']}: {spurion['where']}. {spurion['cause']}" for spurion in self.spurions]
        lines += [f"Suggestion: {suggestion['description']}" for suggestion in self.suggestions]
        return "\n".join(lines + self.json.get("notes", []))


class Resolution(Result):
    """The result of `resolution`. Its axes are Q∥, Q⊥ and Qz in Å⁻¹, and E in meV."""

    def __init__(self, document: Json, folder: Folder) -> None:
        super().__init__(document, folder, folder.figures_among(document.get("files") or []))
        self.method: str = document["method"]
        self.matrix = floats(document["matrix"])
        """The 4 × 4 matrix M in exp(−xᵀMx/2)."""
        self.covariance = floats(document["covariance"])
        self.bragg: dict[str, float] = {name: document["bragg"][key] for name, (key, _) in RESOLUTION_AXES.items()}
        """The FWHM of a scan through a Bragg peak, along each axis."""
        self.projected: dict[str, float] = {
            name: document["projected"][key] for name, (key, _) in RESOLUTION_AXES.items()
        }
        """The FWHM of the projection on each axis. That in energy is the width of vanadium."""
        self.r0: float = document["r0"]

    def __repr__(self) -> str:
        heading = "Resolution by {method} at Ei = {ei:.4g} meV, Ef = {ef:.4g} meV and Q = {q:.4g} Å⁻¹"
        rows = [
            [f"{name} ({unit})", f"{self.bragg[name]:.3g}", f"{self.projected[name]:.3g}"]
            for name, (_, unit) in RESOLUTION_AXES.items()
        ]
        return f"{heading.format_map(self.json)}\n{table([['FWHM', 'Bragg', 'Projected'], *rows])}"


def spurions(scan: PathLike | None = None, *, out: PathLike | None = None, plots: bool = True, **options: Any) -> Plan:
    """Plans a triple-axis scan, and names its false peaks.

    The scan comes from a buffer or data file, from options such as `q_centre=(2, 0.3, 0)` and `e_step=0.5`, or from
    both. The options are the flags of `beamtime spurions`.
    """
    return analyse(["spurions"], [] if scan is None else paths(scan), options, Plan, out, plots)


def resolution(
    spectrometer: PathLike, *, out: PathLike | None = None, plots: bool = True, **options: Any
) -> Resolution:
    """Works out the resolution of a spectrometer file at one point, as in `resolution("cold.yaml", q=1.5, e=2)`.

    The options are the flags of `beamtime resolution`.
    """
    return analyse(["resolution"], paths(spectrometer), options, Resolution, out, plots)
