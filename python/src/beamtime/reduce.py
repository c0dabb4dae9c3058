"""Reduces multi-analyser data, from MultiFLEXX or CAMEA. Each function is a verb of `beamtime reduce`.

All take scan files or folders of them, and that verb's flags as options, such as `slices=[0, 6]`,
`mask_spurions=True` or `energy_range=(3.9, 4.1)`.
"""

from collections.abc import Iterable, Sequence
from typing import Any

from ._analysis import Analysis
from ._call import analyse
from ._flags import PathLike, paths
from ._reduction import read_maps, read_reduction

__all__ = ["cut", "dispersion", "energy_cut", "maps", "points", "powder"]

_Scans = PathLike | Iterable[PathLike]
_Hkl = Sequence[float] | str


def _reduce(verb: str, scans: _Scans, options: dict[str, Any], out: PathLike | None, plots: bool) -> Analysis:
    # A map has thousands of cells, which as SVG would make a notebook large and slow.
    return analyse(["reduce", verb], paths(scans), options, read_reduction, out, plots, "png")


def points(scans: _Scans, **options: Any) -> Analysis:
    """Returns every merged point of each slice, with h, k, l, a3 and a4 among its `coords`. It draws nothing."""
    return _reduce("points", scans, options, None, False)


def maps(scans: _Scans, *, out: PathLike | None = None, **options: Any) -> Analysis:
    """Draws maps of the scattering plane.

    Maps in windows of energy (CAMEA's, or any with `energies`) come with their bins. Maps of whole slices are figures
    alone, and `points` gives their numbers.
    """
    return analyse(["reduce", "maps"], paths(scans), options, read_maps, out, True, "png")


def cut(
    scans: _Scans, start: _Hkl, end: _Hkl, *, out: PathLike | None = None, plots: bool = True, **options: Any
) -> Analysis:
    """Cuts each slice along the line from `start` to `end`, both as (h, k, l). `fit=2` fits two peaks."""
    return _reduce("cut", scans, {"from": start, "to": end, **options}, out, plots)


def energy_cut(scans: _Scans, at: _Hkl, *, out: PathLike | None = None, plots: bool = True, **options: Any) -> Analysis:
    """Cuts along the energy transfer at one (h, k, l). `fit="gaussian"` fits a peak."""
    return _reduce("energy-cut", scans, {"at": at, **options}, out, plots)


def dispersion(
    scans: _Scans,
    start: _Hkl | None = None,
    end: _Hkl | None = None,
    *,
    out: PathLike | None = None,
    plots: bool = True,
    **options: Any,
) -> Analysis:
    """Maps Q against energy, from `start` to `end` or along a `path` such as `{"G": (1, 0, 0), "M": (1.5, 0, 0)}`.

    The result is one map if the readings are pooled in bins of energy, and otherwise a cut for each slice.
    """
    return _reduce("dispersion", scans, {"from": start, "to": end, **options}, out, plots)


def powder(scans: _Scans, *, out: PathLike | None = None, plots: bool = True, **options: Any) -> Analysis:
    """Averages over the directions of Q, which gives one map of |Q| against energy."""
    return _reduce("powder", scans, options, out, plots)
