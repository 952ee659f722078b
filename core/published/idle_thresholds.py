"""Which of T1-T10 change nothing at their present values, whatever the image."""

from __future__ import annotations

import itertools
from collections.abc import Collection, Sequence

from .multiband import ROLES, Condition, MultibandSettings, Rule

_NUDGE = 1e-7


def find_idle_thresholds(
    settings: MultibandSettings, roles: Collection[str] = ROLES
) -> dict[str, list[str]]:
    """For each threshold whose nudging changes no pixel, the tests that flag those anyway."""
    rules, idle = settings.rules(roles), {}
    for rule in rules:
        for condition in rule.conditions:
            others = [other for other in rules if other is not rule]
            covers = [
                {other.name for other in others if _holds(other.conditions, pixel, settings)}
                for pixel in _list_borderline(rules, condition, settings)
                if _holds([c for c in rule.conditions if c != condition], pixel, settings)
            ]
            if all(covers):
                idle[condition.threshold] = _choose_fewest(covers)
    return idle


def _list_borderline(
    rules: Sequence[Rule], moved: Condition, settings: MultibandSettings
) -> list[dict[str, float]]:
    """One pixel of each kind that the tests tell apart, among those at the moved threshold."""
    limits: dict[str, set[float]] = {}
    for quantity, _, name in (condition for rule in rules for condition in rule.conditions):
        limits.setdefault(quantity, set()).add(getattr(settings, name))
    limits[moved.quantity] = {getattr(settings, moved.threshold)}
    values = [[v + side for v in each for side in (-_NUDGE, _NUDGE)] for each in limits.values()]
    return [dict(zip(limits, pixel)) for pixel in itertools.product(*values)]


def _holds(
    conditions: Sequence[Condition], pixel: dict[str, float], settings: MultibandSettings
) -> bool:
    return all((pixel[q] > getattr(settings, name)) == above for q, above, name in conditions)


def _choose_fewest(covers: Sequence[set[str]]) -> list[str]:
    names = sorted(set().union(*covers))
    choices = (c for n in range(len(names) + 1) for c in itertools.combinations(names, n))
    return list(next(c for c in choices if all(cover.intersection(c) for cover in covers)))
