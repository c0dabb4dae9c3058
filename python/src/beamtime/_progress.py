"""Shows the command's progress in a notebook, on a terminal or in a log."""

import html
import shutil
import sys
from collections.abc import Callable
from typing import Any, NamedTuple

BAR_WIDTH = 30
# A run that ends within this many seconds shows no bar.
QUIET_SECONDS = 0.5
LOG_SECONDS = 10.0


class Progress(NamedTuple):
    """How far a run has come: the fraction from 0 to 1, the seconds so far, and a line for people to read.

    An optimisation does not know how long it will take, so its fraction is None.
    """

    fraction: float | None
    seconds: float
    text: str


ProgressOption = bool | Callable[[Progress], object]


def _notebook_display() -> Any:
    """Returns IPython's `display` inside a notebook's kernel, and None elsewhere. It never imports IPython."""
    ipython = sys.modules.get("IPython")
    if ipython is None or not hasattr(ipython.get_ipython(), "kernel"):
        return None
    return sys.modules["IPython.display"].display


class ProgressBar:
    """Passes progress to the user's function, draws it if the option is True, or drops it if that is False."""

    def __init__(self, option: ProgressOption) -> None:
        self._option = option
        self._due = LOG_SECONDS
        self._handle: Any = None
        self._drawn_width = 0

    def update(self, progress: Progress) -> None:
        if callable(self._option):
            self._option(progress)
        elif self._option and progress.seconds >= QUIET_SECONDS:
            self._draw(progress)

    def _draw(self, progress: Progress) -> None:
        display = _notebook_display()
        if display is not None:
            value = "" if progress.fraction is None else f' value="{progress.fraction:.3f}"'
            bar = f"<progress{value}></progress> {html.escape(progress.text)}"
            bundle = {"text/html": bar, "text/plain": progress.text}
            if self._handle is None:
                self._handle = display(bundle, raw=True, display_id=True)
            else:
                self._handle.update(bundle, raw=True)
        elif sys.stderr.isatty():
            bar = "" if progress.fraction is None else f"{'#' * round(BAR_WIDTH * progress.fraction):-<{BAR_WIDTH}} "
            # A line that wraps could not be drawn over.
            line = (bar + progress.text)[: shutil.get_terminal_size().columns - 1]
            self._drawn_width = max(self._drawn_width, len(line))
            print("\r" + line.ljust(self._drawn_width), end="", file=sys.stderr, flush=True)
        elif progress.seconds >= self._due:
            self._due = progress.seconds + max(LOG_SECONDS, progress.seconds / 10)
            print(progress.text, file=sys.stderr, flush=True)

    def clear(self) -> None:
        if self._handle is not None:
            self._handle.update({"text/html": "", "text/plain": ""}, raw=True)
        if self._drawn_width:
            print("\r" + " " * self._drawn_width, end="\r", file=sys.stderr, flush=True)
