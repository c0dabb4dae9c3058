"""One call of the command, from Python's arguments to a result, an exception or warnings."""

import json
from collections.abc import Callable, Mapping, Sequence
from typing import Any, TypeVar

from . import _process
from ._errors import BeamtimeError, InputError, Interrupted, warn
from ._flags import PathLike, flags, paths, word
from ._progress import ProgressBar, ProgressOption
from ._result import Folder, Json

T = TypeVar("T")

# The command's exit code for bad input.
BAD_INPUT = 2
# With these options the command hands the work over, and has no result to give.
WITHOUT_RESULT = ("--part=", "--no-wait", "--write-batch")
# The command's promise holds only if the next call has the same folder.
RESUMES = "the same command goes on from here"
RESUMES_WITH_OUT = "only a call with out=FOLDER can go on later"


def _run(arguments: Sequence[str], progress: ProgressOption) -> _process.Outcome:
    bar = ProgressBar(progress)
    try:
        return _process.run(arguments, bar.update)
    finally:
        bar.clear()


def _conclude(outcome: _process.Outcome, has_result: bool) -> None:
    """Raises the command's error. Beside a result, such as a series with one failed run, errors are warnings."""
    for message in outcome.warnings + (outcome.errors if has_result else []):
        warn(message)
    if has_result:
        return
    if outcome.interrupted:
        raise Interrupted()
    message = "\n".join(outcome.errors) or outcome.stdout.decode("utf-8", "replace").strip()
    if outcome.status == BAD_INPUT:
        raise InputError(message)
    raise BeamtimeError(message or f"the command gave no result, and ended with the status {outcome.status}")


def call(
    verbs: Sequence[str],
    files: Sequence[str],
    options: Mapping[str, Any],
    read: Callable[[Json, Folder], T],
    folder: Folder,
    progress: ProgressOption = False,
) -> T:
    """Runs a command with `--json`, and hands its document to `read`."""
    words = flags(verbs, {**options, "out": folder.path})
    refused = next((one for one in words if one.startswith(WITHOUT_RESULT)), None)
    if refused:
        raise InputError(f"{refused} gives no result to return; use beamtime.command for it")
    if "--slurm" in words and folder.is_temporary:
        raise InputError("slurm=True needs out=, a folder that the cluster's nodes can see")
    outcome = _run([*verbs, "--json", *words, "--", *files], progress)
    if folder.is_temporary:
        outcome.warnings = [message.replace(RESUMES, RESUMES_WITH_OUT) for message in outcome.warnings]
    try:
        document = json.loads(outcome.stdout)
    except ValueError:
        document = None
    _conclude(outcome, has_result=document is not None and outcome.status != BAD_INPUT)
    result = read(document, folder)
    if outcome.interrupted:
        raise Interrupted(result)
    return result


def trace(
    verb: str,
    instrument: PathLike,
    parameters: Mapping[str, Any] | None,
    options: Mapping[str, Any],
    read: Callable[[Json, Folder], T],
    out: PathLike | None,
    plots: bool,
    progress: ProgressOption,
) -> T:
    """Calls a command that traces an instrument."""
    if parameters is not None and not isinstance(parameters, Mapping):
        raise InputError(f'parameters are a dict, such as {{"guide.m": 3}}, but {parameters!r} was given')
    if "set" in options:
        raise InputError("the values of --set are given as the dict `parameters`")
    # A notebook needs only one format, and SVG is the quickest to draw.
    formats = {"formats": "svg"} if plots and out is None else {}
    options = {"set": parameters, "plots": plots, **formats, **options}
    try:
        return call([verb], paths(instrument), options, read, Folder(out, has_figures=plots), progress)
    except InputError as error:
        if not str(error).startswith("unknown option"):
            raise
        hint = f'The instrument\'s own parameters go in a dict, as in {verb}(file, parameters={{"guide.m": 3}}).'
        raise InputError(f"{error}\n{hint}") from None


def analyse(
    verbs: Sequence[str],
    files: Sequence[str],
    options: Mapping[str, Any],
    read: Callable[[Json, Folder], T],
    out: PathLike | None,
    plots: bool,
    figure_format: str = "svg",
) -> T:
    """Calls a command that writes its figures and tables only if it is given a folder."""
    if out is None and plots:
        options = {"format": figure_format, **options}
    folder = Folder(out, has_figures=plots, is_needed=plots or bool(options.get("nexus")))
    return call(verbs, files, options, read, folder, progress=True)


def command(*arguments: Any, progress: ProgressOption = True, **options: Any) -> str:
    """Runs any command, as in `command("material", "Be", json=True)`, and returns what it printed."""
    words = [word(argument, "an argument") for argument in arguments]
    outcome = _run([*words, *flags(words, options)], progress)
    _conclude(outcome, has_result=outcome.status == 0 and not outcome.interrupted)
    return outcome.stdout.decode("utf-8", "replace")
