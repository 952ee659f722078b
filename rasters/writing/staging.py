"""The safe write: outputs are made in a hidden folder, and moved into place when all are whole."""

from __future__ import annotations

import itertools
import os
from collections.abc import Container, Iterable, Sequence
from contextlib import suppress

from ...core.base.errors import UncloudedError
from ...core.base.text import tr
from ..files import PathLike, writing
from .databases import require_no_other_layers
from .hidden import LOCK, HiddenFolder
from .side_files import RASTER_NOTES, find_file, list_read_with, list_written_with

UNFINISHED = ".part"


def _identify(path: str) -> object:
    """A key for a file, which is equal for any two names of it."""
    try:
        status = os.stat(path)
        if status.st_ino:
            return status.st_dev, status.st_ino
    except (OSError, ValueError):
        return os.path.normcase(os.path.abspath(path))
    return os.path.normcase(os.path.realpath(path))


def _refuse_clash(path: str, inputs: Container[object], outputs: Iterable[str] = ()) -> None:
    if _identify(path) in inputs:
        message = tr("The output “{path}” is also an input: choose another name.", path=path)
        raise UncloudedError(message, "output")
    if any(_identify(path) == _identify(other) for other in outputs):
        message = tr("Two outputs are both named “{path}”: give each its own name.", path=path)
        raise UncloudedError(message, "output")


def require_apart(inputs: Iterable[str], outputs: Sequence[str]) -> None:
    """Refuse outputs that would replace an input, its side files, other layers or each other."""
    files = [file for file in map(find_file, set(inputs)) if file and not os.path.isdir(file)]
    known = {_identify(each) for file in files for each in (file, *list_read_with(file))}
    earlier: dict[object, str] = {}
    for path in outputs:
        twin = earlier.get(identity := _identify(path))
        _refuse_clash(path, known, [twin] if twin else [])
        earlier[identity] = path
        for side_file in list_written_with(path):
            _refuse_clash(side_file, known)
        require_no_other_layers(path)


def find_free_name(path: str) -> str:
    """`path`, or one like it if the file is held open. Windows then refuses to rename it."""
    stem, extension = os.path.splitext(path)
    try:
        if os.path.isfile(path):
            os.replace(path, path)
    except PermissionError:
        names = (f"{stem} ({number}){extension}" for number in itertools.count(2))
        return next(name for name in names if not os.path.exists(name))
    except OSError:
        # Writing will meet the same fault, and explain it.
        return path
    return path


class Stage:
    """A set of outputs that are written in hidden folders, and moved into place together.

    Use it as a context. Leaving it by an exception changes nothing on disk.
    """

    def __init__(self, inputs: Iterable[PathLike] = ()) -> None:
        self._inputs = {_identify(find_file(os.fspath(path))) for path in inputs}
        self._folders: dict[str, HiddenFolder] = {}

    def __enter__(self) -> Stage:
        return self

    def __exit__(self, error_type: object, *details: object) -> None:
        try:
            if error_type is None:
                self._publish()
        finally:
            for folder in self._folders.values():
                folder.remove()

    def reserve(self, output: PathLike) -> str:
        """A path to write in place of `output`. Files put beside it are published with it.

        Add UNFINISHED to the path while writing, so that a crash leaves nothing that looks whole.
        """
        path = os.path.abspath(output)
        _refuse_clash(path, self._inputs, self._folders)
        with writing(path):
            if os.path.exists(path):
                # Find a locked or read-only file now, not after the work.
                open(path, "r+b").close()
                os.replace(path, path)
            self._folders[path] = HiddenFolder(os.path.dirname(path))
        return os.path.join(self._folders[path].path, os.path.basename(path))

    def write_text(self, output: PathLike, text: str) -> None:
        self.write_bytes(output, text.encode("utf-8", "replace"))

    def write_bytes(self, output: PathLike, data: bytes) -> None:
        require_no_other_layers(output)
        staged = self.reserve(output)
        with writing(os.fspath(output)), open(staged + UNFINISHED, "wb") as file:
            file.write(data)

    def _publish(self) -> None:
        moves = []
        for path, folder in self._folders.items():
            # The main file goes last, so that it never stands without its header.
            names = set(os.listdir(folder.path)) - {LOCK}
            for name in sorted(names, key=lambda n: n == os.path.basename(path)):
                target = os.path.join(os.path.dirname(path), name.removesuffix(UNFINISHED))
                _refuse_clash(target, self._inputs)
                moves.append((os.path.join(folder.path, name), target))
        for source, target in moves:
            with writing(target):
                os.replace(source, target)
        published = {target for _, target in moves}
        for stale in {
            path + suffix for path in self._folders for suffix in RASTER_NOTES
        } - published:
            with suppress(OSError):
                os.remove(stale)
