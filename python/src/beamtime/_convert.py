"""Hands arrays to xarray, scipp and matplotlib, each of which is imported only when it is asked for."""

from __future__ import annotations

import importlib
import re
from typing import TYPE_CHECKING, Any

from ._errors import InputError, warn

if TYPE_CHECKING:
    from ._data import Axis, DataArray

SUPERSCRIPTS = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "-0123456789")
# These are the command's units as scipp spells them. Units that are not here are not left to scipp's parser, which
# would take some for others, such as the neutrons in n/s for the prefix nano.
SCIPP_UNITS = {
    **{name: name for name in ("m", "cm", "mm", "nm", "s", "ms", "Hz", "meV", "eV", "K", "T", "sr", "rad", "counts")},
    **{"n": "counts", "Å": "angstrom", "°": "deg", "deg": "deg", "µs": "us", "μs": "us", "µeV": "ueV", "μeV": "ueV"},
    **{"ns": "ns", "rpm": "rpm", "barn": "barn", "%": "percent", "1": "1"},
}
# scipp has no unit for these, which are ratios.
RATIOS = re.compile(r"r\.l\.u\.|counts per [^()]*monitor")


def _optional(name: str) -> Any:
    try:
        return importlib.import_module(name)
    except ModuleNotFoundError as error:
        package = name.partition(".")[0]
        raise ImportError(f"this needs {package}; install it with `pip install {package}` or with conda") from error


def to_xarray(data: DataArray) -> Any:
    dims = [axis.name for axis in data.axes]
    coords = {axis.name: (axis.name, axis.values, {"units": axis.unit}) for axis in data.axes}
    coords |= {name: (dims[0], axis.values, {"units": axis.unit}) for name, axis in data.coords.items()}
    variables = {
        "value": (dims, data.values, {"long_name": data.name, "units": data.unit}),
        "error": (dims, data.errors, {"long_name": f"Error of {data.name}", "units": data.unit}),
    }
    return _optional("xarray").Dataset(variables, coords)


def _scipp_unit(unit: str) -> str | None:
    """Respells a unit such as `n/(cm² s Å sr)`. One that scipp lacks gives a warning and no unit."""
    unit = RATIOS.sub("1", unit)
    if unit in ("", "1"):
        return "dimensionless"
    words = re.findall(r"[/()]|[ ·]+|[⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+|[^/() ·⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+", re.sub(r" per ([^()]*)", r"/(\1)", unit))
    spelt = ""
    for word in words:
        if word in SCIPP_UNITS:
            spelt += SCIPP_UNITS[word]
        elif word in "/()" or (word.isascii() and word.isdigit()):
            spelt += word
        elif not word.strip(" ·"):
            spelt += "*"
        elif word != word.translate(SUPERSCRIPTS):
            spelt += "^" + word.translate(SUPERSCRIPTS)
        else:
            warn(f"scipp has no unit {unit!r}, so that array is left without one")
            return None
    return spelt


def to_scipp(data: DataArray) -> Any:
    scipp = _optional("scipp")

    def coordinate(axis: Axis, dim: str) -> Any:
        values = axis.values if axis.edges is None else axis.edges
        return scipp.array(dims=[dim], values=values, unit=_scipp_unit(axis.unit) if values.dtype.kind == "f" else None)

    dims = [axis.name for axis in data.axes]
    coords = {axis.name: coordinate(axis, axis.name) for axis in data.axes}
    coords |= {name: coordinate(axis, dims[0]) for name, axis in data.coords.items()}
    signal = scipp.array(dims=dims, values=data.values, variances=data.errors**2, unit=_scipp_unit(data.unit))
    return scipp.DataArray(signal, coords=coords, name=data.name)


def plot(data: DataArray, ax: Any, style: dict[str, Any]) -> Any:
    if len(data.axes) > 2:
        raise InputError(f"{data.name} has {len(data.axes)} axes, but a figure can show only one or two")
    if ax is None:
        ax = _optional("matplotlib.pyplot").gca()
    if len(data.axes) == 1:
        ax.errorbar(data.x.values, data.values, data.errors, **{"fmt": "o", "markersize": 3, **style})
        ax.set_ylabel(data.label)
    else:
        y, x = (axis.values if axis.edges is None else axis.edges for axis in data.axes)
        ax.figure.colorbar(ax.pcolormesh(x, y, data.values, **style), ax=ax, label=data.label)
        ax.set_ylabel(data.y.label)
    ax.set_xlabel(data.x.label)
    return ax
