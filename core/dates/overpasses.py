"""Which scenes are of one pass of one satellite."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from datetime import date, datetime, timedelta
from typing import Callable, NamedTuple


class Acquisition(NamedTuple):
    """When a scene was taken, and by what."""

    day: date
    moment: datetime | None = None  # in UTC
    platform: str = ""  # or "" if it is not known

    def may_share_pass(self, other: Acquisition, longest: timedelta) -> bool:
        names = {each.platform.replace(" ", "-").lower() for each in (self, other)} - {""}
        if self.moment and other.moment:
            # Their days can differ, if one is local or the pass runs over midnight.
            return len(names) < 2 and abs(self.moment - other.moment) < longest
        return len(names) < 2 and self.day == other.day


def group_passes(
    scenes: Sequence[Acquisition],
    longest: timedelta,
    agree: Callable[[int, int], bool] = lambda first, second: True,
) -> list[list[int]]:
    """The places of the scenes of each pass, in the order of each one's first scene.

    A pass lasts less than `longest`. `agree` is a further test of two scenes, by their places.
    """
    groups: list[list[int]] = []
    by_day: dict[int, list[list[int]]] = defaultdict(list)

    def fits(group: Sequence[int], new: int) -> bool:
        return all(scenes[i].may_share_pass(scenes[new], longest) and agree(i, new) for i in group)

    for place, scene in enumerate(scenes):
        day = scene.day.toordinal()
        near = (group for each in (day, day - 1, day + 1) for group in by_day[each])
        if home := next((group for group in near if fits(group, place)), None):
            home.append(place)
        else:
            groups.append([place])
            by_day[day].append(groups[-1])
    return groups
