"""What the dialog keeps between uses, in the QGIS profile. docs/user/formats.md lists the keys."""

from __future__ import annotations

import json
from contextlib import suppress
from typing import Any

from qgis.core import QgsSettings

from ..core.base.settings import Choice
from .widgets.fields import Fields

_GROUP = "unclouded/"


def remember(key: str, value: Any) -> None:
    QgsSettings().setValue(_GROUP + key, json.dumps(value))


def recall(key: str, default: Any) -> Any:
    """Anything that is not of the default's type is passed over."""
    try:
        value = json.loads(QgsSettings().value(_GROUP + key, "null"))
    except (TypeError, ValueError):
        return default
    return value if isinstance(value, type(default)) else default


def remember_fields(key: str, fields: Fields) -> None:
    plain = {k: v.key if isinstance(v, Choice) else v for k, v in fields.values.items()}
    remember(f"settings/{key}", {**recall(f"settings/{key}", {}), **plain})


def recall_fields(key: str, fields: Fields) -> None:
    for name, value in recall(f"settings/{key}", {}).items():
        with suppress(KeyError, ValueError):
            fields.replace({name: value})
