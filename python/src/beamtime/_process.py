"""Finds the command and runs it as a child process, never through a shell."""

import errno
import json
import os
import shlex
import shutil
import subprocess
import tempfile
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import IO

from ._errors import CommandNotFoundError, InputError
from ._progress import Progress

HOW_TO_INSTALL = (
    "Install Node.js 22.12 or later, and run `npm install` and then `npm link` in a clone of Beamtime's repository. "
    "Or set the environment variable BEAMTIME to the command line, such as `node /path/to/beamtime/dist/beamtime.js`."
)
# After a failure on Python's side, the child has this many seconds to save its results before it is killed.
GRACE_SECONDS = 10


@dataclass
class Outcome:
    """What the command printed, and how it ended."""

    status: int = 0
    stdout: bytes = b""
    errors: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    interrupted: bool = False


def command_line() -> list[str]:
    """Returns the words that start the command: those of the variable BEAMTIME, or else `beamtime` on the PATH."""
    given = os.environ.get("BEAMTIME", "").strip()
    if not given:
        words = ["beamtime"]
    elif os.path.isfile(given):
        words = [given]
    else:
        try:
            # A backslash is part of a path on Windows, and an escape elsewhere.
            words = shlex.split(given.replace("\\", "\\\\") if os.name == "nt" else given)
        except ValueError as error:
            raise CommandNotFoundError(f"BEAMTIME={given} is not a command line: {error}.") from None
    program = shutil.which(words[0])
    if program is None:
        missing = f"BEAMTIME names {words[0]!r}, which is no program" if given else "`beamtime` is not on the PATH"
        raise CommandNotFoundError(f"{missing}. {HOW_TO_INSTALL}")
    if program.lower().endswith((".cmd", ".bat")):
        raise CommandNotFoundError(
            f"{program} is a batch file, which only a shell can run. "
            "Set the environment variable BEAMTIME to `node PATH\\dist\\beamtime.js`."
        )
    return [program, *words[1:]]


def _start(arguments: Sequence[str], stdout: IO[bytes]) -> "subprocess.Popen[bytes]":
    words = command_line()
    environment = {**os.environ, "BEAMTIME_PROGRESS": "json"}
    try:
        return subprocess.Popen(
            [*words, *arguments], stdin=subprocess.DEVNULL, stdout=stdout, stderr=subprocess.PIPE, env=environment
        )
    except OSError as error:
        if error.errno == errno.E2BIG:
            raise InputError('there are too many values for a command line; give a range, as in "1:4:0.01"') from None
        raise CommandNotFoundError(f"{words[0]} cannot be started: {error.strerror}. {HOW_TO_INSTALL}") from None


def _follow(child: "subprocess.Popen[bytes]", outcome: Outcome, on_progress: Callable[[Progress], object]) -> None:
    """Sorts the lines of standard error until the child has ended."""
    continues_warning = False
    for raw in child.stderr or ():
        line = raw.decode("utf-8", "replace").rstrip()
        kind, _, text = line.partition(": ")
        if kind == "progress":
            step = json.loads(text)
            on_progress(Progress(step.get("fraction"), step["seconds"], step["text"]))
        elif kind == "warning":
            outcome.warnings.append(text)
            continues_warning = True
        elif kind == "error":
            outcome.errors.append(text)
            continues_warning = False
        elif line and continues_warning:
            outcome.warnings[-1] += f"\n{line}"
        elif line:
            outcome.errors.append(line)
    outcome.status = child.wait()


def _make_sure_it_ends(child: "subprocess.Popen[bytes]", seconds: float) -> None:
    try:
        child.terminate()
        child.communicate(timeout=seconds)
    except subprocess.TimeoutExpired:
        pass
    finally:
        child.kill()
        child.wait()


def run(arguments: Sequence[str], on_progress: Callable[[Progress], object]) -> Outcome:
    """Runs the command to its end. One interrupt lets it save what it has, and a second one kills it."""
    outcome = Outcome()
    # Standard output goes to a file, so that neither stream can block while the other is read.
    with tempfile.TemporaryFile() as stdout, _start(arguments, stdout) as child:
        try:
            try:
                _follow(child, outcome, on_progress)
            except KeyboardInterrupt:
                outcome.interrupted = True
                child.terminate()
                _follow(child, outcome, lambda _: None)
        except BaseException:
            _make_sure_it_ends(child, 0 if outcome.interrupted else GRACE_SECONDS)
            raise
        stdout.seek(0)
        outcome.stdout = stdout.read()
    return outcome
