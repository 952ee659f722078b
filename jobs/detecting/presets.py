"""A method's settings as a JSON file. docs/user/formats.md describes it."""

from __future__ import annotations

import json
import os
from typing import Any

from ...core.base.errors import UncloudedError
from ...core.base.settings import Settings
from ...core.base.text import tr
from ...core.detectors.methods import METHODS, method_of
from ...rasters.files import PathLike
from ...rasters.writing.staging import Stage

FORMAT, VERSION = "unclouded-preset", 1
_MAX_BYTES = 100_000


def format_preset(settings: Settings) -> str:
    content = {"format": FORMAT, "version": VERSION, "method": method_of(settings).id}
    return json.dumps({**content, "settings": settings.to_dict()}, indent=2) + "\n"


def save_preset(settings: Settings, path: PathLike) -> None:
    """Write a preset.

    Parameters
    ----------
    settings : settings
        Those of any detection method.
    path : path

    Returns
    -------
    None
    """
    with Stage() as stage:
        stage.write_text(path, format_preset(settings))


def load_preset(path: PathLike, method: str | None = None) -> Settings:
    """Read a preset.

    Parameters
    ----------
    path : path
    method : str, optional
        An id such as "hsv". A preset for another method is then refused.

    Returns
    -------
    settings
        Those of the preset's method.
    """
    try:
        with open(path, "rb") as file:
            settings = parse_preset(file.read(_MAX_BYTES))
        if method not in (None, method_of(settings).id):
            message = tr(
                "It is for “{method}”: use it with that method.",
                method=tr(settings.TITLE),
            )
            raise UncloudedError(message)
    except (OSError, UncloudedError) as error:
        reason = str(error)
        if isinstance(error, OSError):
            reason = tr("{reason}: check the path.", reason=error.strerror)
        message = tr(
            "The preset “{name}” cannot be used. {reason}",
            name=os.path.basename(path),
            reason=reason,
        )
        raise UncloudedError(message, "preset_file") from None
    return settings


def parse_preset(data: bytes) -> Settings:
    try:
        content = json.loads(data, object_pairs_hook=_refuse_repeats)
    except (ValueError, RecursionError) as error:
        message = tr("It is not valid JSON ({reason}): mend it, or save it again.", reason=error)
        raise UncloudedError(message) from None
    if not isinstance(content, dict) or content.get("format") != FORMAT:
        raise UncloudedError(tr("It was not saved by Unclouded: choose a preset file."))
    version, method, values = (content.get(key) for key in ("version", "method", "settings"))
    if type(version) is int and version > VERSION:
        raise UncloudedError(tr("It is from a later version: update the plugin."))
    if version != VERSION:
        text = tr("Its “version” is {value}: set it to {version}.")
        raise UncloudedError(text.format(value=json.dumps(version)[:40], version=VERSION))
    if str(method) not in METHODS:
        text = tr("Its “method” is {value}: set it to one of {methods}.")
        raise UncloudedError(text.format(value=json.dumps(method)[:40], methods=", ".join(METHODS)))
    if not isinstance(values, dict):
        raise UncloudedError(
            tr("Its “settings” are not names and values in braces: save it again.")
        )
    kind = METHODS[str(method)].settings
    # A mistyped name must not leave the default silently in force.
    for name in set(values) - set(kind.specs()):
        message = tr("It has an unknown setting “{name}”: correct or remove it.", name=name[:40])
        raise UncloudedError(message)
    return kind(**values)


def _refuse_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    content: dict[str, Any] = {}
    for name, value in pairs:
        if name in content:
            raise UncloudedError(tr("It has “{name}” twice: remove one.", name=name[:40]))
        content[name] = value
    return content
