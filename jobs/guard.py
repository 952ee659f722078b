"""The check that every job starts with: no output may replace what the user handed in."""

from __future__ import annotations

import inspect
import os
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import wraps
from typing import Any, Callable, TypeVar, cast

from ..rasters.formats.remote import forget_unversioned
from ..rasters.grids.polygons import Polygons
from ..rasters.grids.zones import Zones
from ..rasters.intake.listing import list_files_of_scene
from ..rasters.sources.image import Image
from ..rasters.writing.drivers import find_driver
from ..rasters.writing.side_files import find_file
from ..rasters.writing.staging import require_apart
from .ownership import is_earlier_result

Job = TypeVar("Job", bound=Callable[..., Any])


def guard_outputs(
    rasters: Sequence[str] = (), others: Sequence[str] = (), *, mark: str = ""
) -> Callable[[Job], Job]:
    """Make a job check its outputs before it starts. `rasters` and `others` name them.

    Every other argument counts as an input, whether or not the job goes on to read it. So does
    every file in an input folder, but for the job's own earlier results, which bear its `mark`.
    """

    def decorate(job: Job) -> Job:
        signature = inspect.signature(job)

        @wraps(job)
        def run(*args: Any, **options: Any) -> Any:
            call = signature.bind(*args, **options)
            for name, value in call.arguments.items():
                if isinstance(value, Iterator):
                    # Looking through it would use it up.
                    call.arguments[name] = list(value)
            given = dict(call.arguments)
            outputs = {name: given.pop(name, None) for name in (*rasters, *others)}
            paths = {name: os.fspath(path) for name, path in outputs.items() if path}
            _require_safe(list(paths.values()), list(list_sources(given)), mark)
            for name in filter(paths.__contains__, rasters):
                find_driver(paths[name])
            forget_unversioned()
            return job(*call.args, **call.kwargs)

        return cast(Job, run)

    return decorate


def list_sources(given: object) -> Iterator[str]:
    """The paths in an argument, at any depth."""
    if isinstance(given, (str, os.PathLike)):
        yield from filter(None, [os.fspath(given)])
    elif isinstance(given, Image):
        yield from list_sources([given.path, given.bands])
    elif isinstance(given, (Polygons, Zones)):
        yield from list_sources(given.path)
    elif isinstance(given, Iterable):
        for item in given.values() if isinstance(given, Mapping) else given:
            yield from list_sources(item)


def _require_safe(outputs: Sequence[str], sources: Sequence[str], mark: str) -> None:
    require_apart(sources, outputs)
    paths = list(filter(os.path.exists, map(find_file, sources)))
    for output in filter(os.path.isfile, outputs):
        if not is_earlier_result(output, mark):
            require_apart(_list_members(paths, output), [output])


def _list_members(paths: Sequence[str], output: str) -> Iterator[str]:
    """The files in the input folders, and those of an input product that `output` is among."""
    for folder in filter(os.path.isdir, paths):
        for parent, _, names in os.walk(folder):
            yield from (os.path.join(parent, name) for name in names)
    scene = list_files_of_scene(os.path.realpath(output))
    if not set(scene).isdisjoint(map(os.path.realpath, paths)):
        yield from scene
