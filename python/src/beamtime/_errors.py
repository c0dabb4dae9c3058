"""The package's exceptions and its warning."""

import inspect
import warnings
from typing import Any


class BeamtimeError(Exception):
    """The command failed. The message is the command's own."""


class InputError(BeamtimeError, ValueError):
    """A file, parameter or option is wrong. The message names the file, line and cause where there are any."""


class CommandNotFoundError(BeamtimeError):
    """The `beamtime` command cannot be started. The message says how to install it."""


class Interrupted(KeyboardInterrupt):
    """The user interrupted a call. `result` holds what had been traced by then, or else None."""

    def __init__(self, result: Any = None) -> None:
        super().__init__("" if result is None else "what was traced so far is in this exception's `result`")
        self.result = result


class BeamtimeWarning(UserWarning):
    """The command gave a result, but has something to say about it."""


def warn(message: str) -> None:
    """Issues a warning that points to the user's line, however deep in the package it arises."""
    frame = inspect.currentframe()
    level = 1
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        frame = frame.f_back
        level += 1
    warnings.warn(message, BeamtimeWarning, stacklevel=level)
