"""Text shown to users, translatable without importing Qt."""

from __future__ import annotations

from typing import Callable

_translate: Callable[[str], str] = str


def set_translator(translate: Callable[[str], str]) -> None:
    """Send all later text through `translate`. `str` restores English."""
    global _translate
    _translate = translate


def tr(text: str, /, **values: object) -> str:
    """Translate `text`, then fill its `{name}` fields."""
    translated = _translate(text)
    return translated.format(**values) if values else translated


def tr_later(text: str) -> str:
    """Mark text that is defined at import and passed to `tr` when shown."""
    return text
