"""Arrays with axes, units and errors."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from . import _convert
from ._result import Figure, as_html

Floats = NDArray[np.float64]

# A longer table is shown by its first rows.
MAX_ROWS = 20


def floats(numbers: Any) -> Floats:
    """Makes an array in which JSON's null is NaN."""
    return np.array(numbers, dtype=np.float64)


def column(rows: Iterable[Mapping[str, Any] | None], key: str) -> Floats:
    """Collects one key of each row, with NaN where the row or the key is missing."""
    return floats([row.get(key) if row else None for row in rows])


def labelled(name: str, unit: str) -> str:
    return f"{name} ({unit})" if unit else name


def table(rows: Sequence[Sequence[object]]) -> str:
    """Aligns rows of text, the first of which is the heading."""
    cells = [[f"{cell:.6g}" if isinstance(cell, float) else str(cell) for cell in row] for row in rows[: MAX_ROWS + 1]]
    widths = [max(map(len, cells_below)) for cells_below in zip(*cells, strict=True)]
    lines = ["  ".join(map(str.ljust, row, widths)).rstrip() for row in cells]
    return "\n".join(lines + ([f"… and {len(rows) - len(cells)} more"] if len(rows) > len(cells) else []))


def _rounded(value: float, digits: int) -> str:
    """Keeps trailing zeros, as they are significant."""
    return f"{value:#.{digits}g}".removesuffix(".").replace(".e", "e")


class Estimate(NamedTuple):
    """A value and one standard deviation. The error is NaN where there is none."""

    value: float
    error: float

    def __float__(self) -> float:
        return self.value

    def __repr__(self) -> str:
        if not (0 < self.error < math.inf and math.isfinite(self.value)):
            return f"{self.value:.6g}"
        # The error has two digits, and the value ends at the same decimal place.
        digits = math.floor(math.log10(abs(self.value) or self.error)) - math.floor(math.log10(self.error)) + 2
        return f"{_rounded(self.value, min(15, max(1, digits)))} ± {_rounded(self.error, 2)}"


def estimate(row: Mapping[str, Any] | None, key: str = "value") -> Estimate:
    return Estimate(float(column([row], key)[0]), float(column([row], "error")[0]))


@dataclass(frozen=True, eq=False)
class Axis:
    """A coordinate. `values` are the points or the bins' centres, and `edges` are the bins' edges if it has bins."""

    name: str
    unit: str
    values: NDArray[Any]
    edges: Floats | None = None

    @property
    def label(self) -> str:
        return labelled(self.name, self.unit)

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> NDArray[Any]:
        return np.array(self.values, dtype=dtype) if copy else np.asarray(self.values, dtype=dtype)


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class DataArray:
    """Values with their errors (one standard deviation) and unit, and an axis for each dimension.

    `coords` are further coordinates along the first axis, such as h, k and l along a cut.
    """

    name: str
    unit: str
    values: Floats
    errors: Floats
    axes: tuple[Axis, ...]
    coords: Mapping[str, Axis] = field(default_factory=dict)
    figure: Figure | None = None

    @property
    def x(self) -> Axis:
        """The last axis, which is the horizontal one in a figure."""
        return self.axes[-1]

    @property
    def y(self) -> Axis:
        """The axis of a map's rows."""
        if len(self.axes) < 2:
            raise AttributeError(f"{self.name} has only the axis x; its numbers are in `values`")
        return self.axes[-2]

    @property
    def label(self) -> str:
        return labelled(self.name, self.unit)

    def to_xarray(self) -> Any:
        """Returns an `xarray.Dataset` with the variables `value` and `error`."""
        return _convert.to_xarray(self)

    def to_scipp(self) -> Any:
        """Returns a `scipp.DataArray` with variances, and with bin edges where there are bins."""
        return _convert.to_scipp(self)

    def plot(self, ax: Any = None, **style: Any) -> Any:
        """Draws on matplotlib's axes, by default the current ones, and returns them."""
        return _convert.plot(self, ax, style)

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> NDArray[Any]:
        return np.array(self.values, dtype=dtype) if copy else np.asarray(self.values, dtype=dtype)

    def _heading(self) -> str:
        return f"{self.label} over " + " × ".join(f"{len(axis.values)} {axis.label}" for axis in self.axes)

    def __repr__(self) -> str:
        rows: list[list[object]] = [[*(axis.label for axis in self.axes), self.label]]
        for index, _ in zip(np.ndindex(self.values.shape), range(MAX_ROWS), strict=False):
            place = [axis.values[i] for axis, i in zip(self.axes, index, strict=True)]
            rows.append([*place, Estimate(self.values.item(index), self.errors.item(index))])
        rest = f"\n… and {self.values.size - MAX_ROWS} more" if self.values.size > MAX_ROWS else ""
        return f"{self._heading()}\n{table(rows)}{rest}"

    def _repr_html_(self) -> str:
        return self.figure._repr_html_() if self.figure else as_html(self, [])
