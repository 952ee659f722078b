"""The errors that callers are meant to catch."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any, NamedTuple


class Answer(NamedTuple):
    """Algorithm parameters that would settle a question, with the label of their button."""

    label: str
    parameters: Mapping[str, Any]


class UncloudedError(Exception):
    """A problem that the user can mend. The message gives the cause and the cure.

    `field` names the setting or band role at fault, if there is one. `answers` are the likely
    cures, the likeliest first.
    """

    def __init__(self, message: str, field: str = "", answers: Sequence[Answer] = ()) -> None:
        super().__init__(message)
        self.field, self.answers = field, answers


@contextmanager
def concerning(name: str) -> Iterator[None]:
    """Start the message of any refusal inside with the `name` of the input that it is about."""
    try:
        yield
    except UncloudedError as error:
        error.args = (f"{name}: {error}",)
        raise


class Cancelled(Exception):
    """The user stopped the work. No output was written."""
