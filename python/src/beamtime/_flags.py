"""Turns Python's values into the words of a command line."""

import os
import re
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from . import _process
from ._errors import InputError

PathLike = str | os.PathLike[str]

# These flags are given once for each item of a list. All others take a list with commas between its items.
REPEATED = frozenset(
    {"add-powder", "background", "bins", "bound", "channel", "column", "constraint", "fix", "free", "grain", "hkl"}
    | {"mask", "mask-energy", "peak", "powder", "propagation", "sbatch", "set", "share", "skip", "start", "subtract"}
    | {"twin", "vanadium", "vary"}
)
# One item of these repeated flags is itself a list of numbers, such as h,k,l.
NUMBERS_IN_ITEM = frozenset({"hkl", "mask-energy", "peak", "propagation", "skip", "twin"})
# These flags have colons between their items, as in `--bound centre1=3:5` or `--path 1,0,0:1,0,1`.
COLON_SEPARATED = frozenset({"bound", "energies", "free", "path"})
# These switches are on unless `--no-NAME` is given.
ON_BY_DEFAULT = frozenset(
    {"captions", "files", "higher-orders", "incoherent", "intensities", "notes", "plots", "residuals", "resolution"}
    | {"sort-labels", "star", "wait"}
)


def _plain(value: Any) -> Any:
    """Makes lists of numpy's arrays and of other iterables, and Python's own numbers of numpy's."""
    if hasattr(value, "tolist"):
        return value.tolist()
    if isinstance(value, Iterable) and not isinstance(value, str | bytes | Mapping):
        return list(value)
    return value


def word(value: Any, name: str, separator: str = ",") -> str:
    """Writes one value. A None in a list stays empty, which is how the command takes an open bound."""
    value = _plain(value)
    if isinstance(value, bool):
        return "true" if value else "false"
    if isinstance(value, int | float):
        return repr(value).removesuffix(".0")
    if isinstance(value, str):
        return value
    if isinstance(value, os.PathLike):
        return str(os.path.expanduser(value))
    if isinstance(value, list):
        return separator.join("" if item is None else word(item, name) for item in value)
    raise InputError(f'{name} takes numbers, or text such as "25 mm", but was given {value!r}')


def paths(files: PathLike | Iterable[PathLike]) -> list[str]:
    """Writes one path or several, with `~` expanded as a shell would."""
    several = [files] if isinstance(files, str | os.PathLike) else files
    try:
        return [os.path.expanduser(file) for file in several]
    except TypeError:
        raise InputError(f"a file is named by text or by a Path, but {files!r} was given") from None


def _words_of(flag: str, value: Any) -> list[str]:
    """Returns the argument of each time that the flag is given."""
    separator = ":" if flag in COLON_SEPARATED else ","
    if isinstance(value, Mapping):
        # The separator stands within each pair of a repeated flag, and between the pairs of any other.
        within = separator if flag in REPEATED else ","
        pairs = [
            word(key, flag) + ("" if flag == "free" and item is None else f"={word(item, str(key), within)}")
            for key, item in value.items()
        ]
        return pairs if flag in REPEATED else [separator.join(pairs)]
    if flag in REPEATED and isinstance(value, list):
        is_one_item = flag in NUMBERS_IN_ITEM and any(isinstance(_plain(item), int | float) for item in value)
        if not is_one_item:
            return [word(item, flag, separator) for item in value]
    return [word(value, flag, separator)]


def _demand_known(command: Sequence[str], flag: str) -> None:
    """A switch that stays off is not passed on, so a misspelt one would go unnoticed without this."""
    text = _process.run([*command, "--help"], lambda _: None).stdout.decode()
    if not re.search(rf"^ +--{re.escape(flag)}\s", text, re.MULTILINE):
        raise InputError(f"unknown option '--{flag}'")


def flags(command: Sequence[str], options: Mapping[str, Any]) -> list[str]:
    """Writes keyword arguments as flags. Each value is joined to its flag, so it can never be taken for another."""
    words = []
    for name, given in options.items():
        flag = name.rstrip("_").replace("_", "-")
        value = _plain(given)
        if value is None:
            continue
        if not isinstance(value, bool):
            words += [f"--{flag}={text}" for text in _words_of(flag, value)]
        elif flag in ON_BY_DEFAULT:
            words += [] if value else [f"--no-{flag}"]
        elif value:
            words.append(f"--{flag}")
        else:
            _demand_known(command, flag)
    return words
