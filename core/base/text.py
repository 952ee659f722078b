"""Text that users read, translatable without importing Qt, and text that they type."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Callable

_translate: Callable[[str], str] = str
_instead: ContextVar[Callable[[str], str] | None] = ContextVar("translate", default=None)


def set_translator(translate: Callable[[str], str]) -> None:
    """Send all later text through `translate`. `str` restores English."""
    global _translate
    _translate = translate


@contextmanager
def translating(translate: Callable[[str], str] | None) -> Iterator[None]:
    """Send this thread's text through `translate`, if one is given, for a page in its language."""
    token = _instead.set(translate)
    try:
        yield
    finally:
        _instead.reset(token)


def tr(text: str, /, **values: object) -> str:
    """Translate `text`, then fill its `{name}` fields."""
    translated = (_instead.get() or _translate)(text)
    return translated.format(**values) if values else translated


def tr_later(text: str) -> str:
    """Mark text that is defined at import and passed to `tr` when shown."""
    return text


def find_wording(message: str) -> str:
    """A message without its names and numbers, so that the same one for other files is equal."""
    return re.sub(r"“[^”]*”|^\S+\d\S*: |\d+", "", message)


def list_names(names: str | Iterable[str]) -> list[str]:
    """Single names, from a list or from text with commas or spaces between them."""
    text = names if isinstance(names, str) else " ".join(map(str, names))
    return re.findall(r"[^\s,;，；、]+", text)
