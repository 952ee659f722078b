"""The errors that callers are meant to catch."""

from __future__ import annotations


class UncloudedError(Exception):
    """A problem that the user can mend. The message gives the cause and the cure.

    `field` names the setting or band role at fault, if there is one.
    """

    def __init__(self, message: str, field: str = "") -> None:
        super().__init__(message)
        self.field = field


class Cancelled(Exception):
    """The user stopped the work. No output was written."""
