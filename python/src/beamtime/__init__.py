"""Simulate, optimise, plan, fit and reduce neutron-scattering experiments.

Every function runs the `beamtime` command and turns its JSON into numpy arrays; the physics is all in the command.
Keyword arguments are the command's flags, so `time_limit=60` is `--time-limit 60`.
"""

from . import reduce
from ._analysis import Analysis, Fit, MeasuredData, scans
from ._call import command
from ._data import Axis, DataArray, Estimate
from ._errors import BeamtimeError, BeamtimeWarning, CommandNotFoundError, InputError, Interrupted
from ._optimisation import Optimisation, optimise
from ._planning import Plan, Resolution, resolution, spurions
from ._progress import Progress
from ._result import Figure, Result, ResultFile
from ._series import MonitorSeries, Series, series
from ._simulation import Monitor, Simulation, simulate

__all__ = [
    "Analysis",
    "Axis",
    "BeamtimeError",
    "BeamtimeWarning",
    "CommandNotFoundError",
    "DataArray",
    "Estimate",
    "Figure",
    "Fit",
    "InputError",
    "Interrupted",
    "MeasuredData",
    "Monitor",
    "MonitorSeries",
    "Optimisation",
    "Plan",
    "Progress",
    "Resolution",
    "Result",
    "ResultFile",
    "Series",
    "Simulation",
    "command",
    "optimise",
    "reduce",
    "resolution",
    "scans",
    "series",
    "simulate",
    "spurions",
]
