"""What a tool asks of a scene, apart so that QGIS starts without the rest."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

from ..base.errors import Answer
from ..sensors.bands import COLOURS


class Needs(NamedTuple):
    """What a tool asks of a scene."""

    required: Sequence[str] = ()  # roles
    optional: Sequence[str] = ()
    unnamed: Sequence[str] = ()  # the roles of a file that has just so many bands, and names none
    takes_pictures: bool = False  # so that red, green and blue will do, and raw counts too
    black_is_value: bool = False  # so that 0 in an 8-bit file is not taken for fill
    may_be_classes: bool = False  # so that no class of a class map is taken for fill or a border
    any_raster: bool = False  # so that a mask, or a stack of dates, will do too
    # For a required role, the settings that would do without it.
    ways_out: Mapping[str, Answer] = {}

    @property
    def roles(self) -> list[str]:
        return list(dict.fromkeys((*self.required, *self.optional)))

    def find_lacking(self, roles: Collection[str]) -> list[str]:
        """The required roles that are not among these."""
        is_enough = self.takes_pictures and set(COLOURS) <= set(roles)
        return [] if is_enough else [role for role in self.required if role not in roles]
