"""What all results share: their folder of files, their figures, and how they show in a notebook."""

import base64
import html
import os
import shutil
import tempfile
import weakref
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeVar

from ._errors import InputError
from ._flags import PathLike, paths

T = TypeVar("T")
Json = Mapping[str, Any]

# A notebook can show these formats. The first is preferred.
MEDIA_TYPES = {".svg": "image/svg+xml", ".png": "image/png"}


@dataclass(frozen=True, repr=False)
class Figure:
    """A figure that the command drew. A notebook shows it without matplotlib."""

    name: str
    suffix: str
    content: bytes

    def save(self, path: PathLike) -> None:
        """Writes the figure to a file, whose name must end in the figure's own suffix."""
        target = Path(path).expanduser()
        if target.suffix.lower() != self.suffix:
            raise InputError(f"{target}: this figure is a {self.suffix} file; ask the call for any other format")
        target.write_bytes(self.content)

    def __repr__(self) -> str:
        return f"<Figure {self.name}{self.suffix}>"

    def _repr_html_(self) -> str:
        source = f"data:{MEDIA_TYPES[self.suffix]};base64,{base64.b64encode(self.content).decode()}"
        return f'<img src="{source}" alt="{html.escape(self.name)}" style="max-width: min(100%, 900px)">'


def _remove(path: Path, owner: int) -> None:
    # A forked worker inherits the object, but the folder is still its parent's.
    if os.getpid() == owner:
        shutil.rmtree(path, ignore_errors=True)


class Folder:
    """The user's output folder, or a temporary one that lasts as long as anything refers to this object."""

    def __init__(self, out: PathLike | None, has_figures: bool, is_needed: bool = True) -> None:
        self.has_figures = has_figures
        self.is_temporary = out is None
        self.path: Path | None = None
        if out is not None:
            self.path = Path(paths(out)[0]).absolute()
        elif is_needed:
            self.path = Path(tempfile.mkdtemp(prefix="beamtime-"))
            weakref.finalize(self, _remove, self.path, os.getpid())

    def existing(self) -> Path:
        if self.path is None or not self.path.is_dir():
            raise InputError("this result has no files; call again with out=FOLDER")
        return self.path

    def figures(self, names: Iterable[str]) -> dict[str, Figure]:
        """Reads those of the named figures that were drawn."""
        found: dict[str, Figure] = {}
        if self.path is None or not self.has_figures:
            return found
        for name in names:
            for suffix in MEDIA_TYPES:
                file = self.path / (name + suffix)
                if name not in found and file.is_file():
                    found[name] = Figure(name, suffix, file.read_bytes())
        return found

    def figures_among(self, files: Iterable[PathLike]) -> dict[str, Figure]:
        return self.figures(Path(file).stem for file in files if Path(file).suffix in MEDIA_TYPES)


@dataclass(frozen=True)
class ResultFile(os.PathLike[str]):
    """A file of a result, which serves wherever a path does. It keeps a temporary folder from being removed."""

    _folder: Folder
    name: str

    def __fspath__(self) -> str:
        return str(self._folder.existing() / self.name)

    def __repr__(self) -> str:
        return f"<ResultFile {self.name}>"

    def __str__(self) -> str:
        return self.__fspath__()

    def read_text(self) -> str:
        return Path(self).read_text(encoding="utf-8")


class Result:
    """The base of all results. `json` is the command's whole document, and `figures` are its drawings by name."""

    def __init__(self, document: Json, folder: Folder, figures: dict[str, Figure]) -> None:
        self.json = document
        self.figures = figures
        self._folder = folder

    @property
    def files(self) -> dict[str, ResultFile]:
        """The files in the result's folder, by name."""
        names = sorted(file.name for file in self._folder.existing().iterdir() if file.is_file())
        return {name: ResultFile(self._folder, name) for name in names}

    def save(self, folder: PathLike) -> None:
        """Copies the result's files to a folder that is new or empty."""
        target = Path(folder).expanduser()
        if target.exists() and (not target.is_dir() or any(target.iterdir())):
            raise InputError(f"{target}: this is there already; name a new or empty folder")
        shutil.copytree(self._folder.existing(), target, dirs_exist_ok=True)

    def _repr_html_(self) -> str:
        return as_html(self, self.figures.values())


def as_html(summary: object, figures: Iterable[Figure]) -> str:
    return f"<pre>{html.escape(repr(summary))}</pre>" + "".join(figure._repr_html_() for figure in figures)


def look_up(items: Mapping[str, T], name: str, what: str) -> T:
    """Returns an item, or says which ones there are."""
    if name not in items:
        raise KeyError(f"there is no {what} {name!r}; there are: {', '.join(items) or 'none'}")
    return items[name]
