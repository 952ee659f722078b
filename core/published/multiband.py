"""Cloud by thresholds T1-T10 (Xie, Ma and Liu 2018, doi 10.11759/hyxx20170818001).

C1, C6, C8 and C26 of the paper are the roles red, swir16, coastal and cirrus.
"""

from __future__ import annotations

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from ..arrays.band import Array, Band, BandLike, any_of, as_band, require_same_shape
from ..base.settings import Settings, setting
from ..base.text import tr_later
from ..masks.codes import NO_DATA, compose_mask

ROLES = ("red", "cirrus", "swir16", "coastal")
THRESHOLDS = tuple(f"t{number}" for number in range(1, 11))


class Condition(NamedTuple):
    """One comparison: a band or Cd is above, or below, the threshold of this name."""

    quantity: str  # a role, or "cd"
    above: bool
    threshold: str


class Rule(NamedTuple):
    """One of the paper's tests, which flags cloud where all its conditions hold."""

    name: str
    bit: int
    conditions: tuple[Condition, ...]

    @property
    def switch(self) -> str:
        return f"test_{self.name}"

    @property
    def roles(self) -> set[str]:
        quantities = {condition.quantity for condition in self.conditions}
        return quantities - {"cd"} | ({"red", "swir16"} if "cd" in quantities else set())


RULES = (
    Rule("1", 1, (Condition("red", True, "t1"),)),
    Rule("2", 2, (Condition("cirrus", True, "t2"),)),
    Rule("3a", 4, (Condition("cirrus", True, "t3"), Condition("red", False, "t4"))),
    Rule("3b", 8, (Condition("cirrus", False, "t5"), Condition("red", True, "t6"))),
    Rule(
        "4",
        16,
        (
            Condition("cd", True, "t7"),
            Condition("cd", False, "t8"),
            Condition("coastal", True, "t9"),
            Condition("red", True, "t10"),
        ),
    ),
)

_RED = tr_later("A limit on red reflectance (MODIS band 1).")
_CIRRUS = tr_later("A limit on cirrus-band reflectance at 1.38 µm (MODIS band 26).")
_CD = tr_later("A limit on Cd = (red − 1.6 µm) / (red + 1.6 µm), from MODIS bands 1 and 6.")
_COASTAL = tr_later("A limit on coastal-band reflectance at 0.41 µm (MODIS band 8).")


@dataclass(frozen=True)
class MultibandSettings(Settings):
    TITLE = tr_later("Multi-band thresholds (T1-T10)")

    t1: float = setting(0.3, tr_later("T1: red above"), _RED, 0, 2)
    t2: float = setting(0.008, tr_later("T2: cirrus above"), _CIRRUS, 0, 2)
    t3: float = setting(0.042, tr_later("T3: cirrus above"), _CIRRUS, 0, 2)
    t4: float = setting(0.2, tr_later("T4: red below"), _RED, 0, 2)
    t5: float = setting(0.042, tr_later("T5: cirrus below"), _CIRRUS, 0, 2)
    t6: float = setting(0.2, tr_later("T6: red above"), _RED, 0, 2)
    t7: float = setting(-0.0009, tr_later("T7: red against 1.6 µm (Cd) above"), _CD, -1, 1)
    t8: float = setting(0.002, tr_later("T8: red against 1.6 µm (Cd) below"), _CD, -1, 1)
    t9: float = setting(0.17, tr_later("T9: coastal above"), _COASTAL, 0, 2)
    t10: float = setting(0.2, tr_later("T10: red above"), _RED, 0, 2)
    test_1: bool = setting(
        True, tr_later("Test 1: thick cloud"), tr_later("Cloud where red is above T1.")
    )
    test_2: bool = setting(
        True, tr_later("Test 2: high cloud"), tr_later("Cloud where cirrus is above T2.")
    )
    test_3a: bool = setting(
        True,
        tr_later("Test 3a: cirrus"),
        tr_later("Cloud where cirrus is above T3 and red is below T4."),
    )
    test_3b: bool = setting(
        True,
        tr_later("Test 3b: low cloud"),
        tr_later("Cloud where cirrus is below T5 and red is above T6."),
    )
    test_4: bool = setting(
        True,
        tr_later("Test 4: thin low cloud"),
        tr_later("Cloud where Cd is between T7 and T8, coastal is above T9 and red above T10."),
    )
    exclude_snow: bool = setting(
        False,
        tr_later("Keep snow and ice out of the cloud class"),
        tr_later(
            "The published tests call all snow and sea ice cloud. With this on, a pixel that is "
            "bright in red but dark at 1.6 µm becomes snow or ice."
        ),
    )
    snow_cd: float = setting(
        0.6, tr_later("Snow: red against 1.6 µm above"), _CD, -1, 1, advanced=True
    )
    snow_swir16: float = setting(
        0.2,
        tr_later("Snow: 1.6 µm below"),
        tr_later("Snow absorbs at 1.6 µm (MODIS band 6) more than cloud does."),
        0,
        2,
        advanced=True,
    )
    snow_red: float = setting(0.2, tr_later("Snow: red above"), _RED, 0, 2, advanced=True)

    def check(self) -> None:
        self.require_order("t7", "t8")

    def rules(self, roles: Collection[str] = ROLES) -> list[Rule]:
        """The tests that are switched on and that `roles` allow."""
        return [r for r in RULES if getattr(self, r.switch) and r.roles <= set(roles)]


SNOW_CONDITIONS = (
    Condition("cd", True, "snow_cd"),
    Condition("swir16", False, "snow_swir16"),
    Condition("red", True, "snow_red"),
)

# The paper's table, as departures from its unified values.
PUBLISHED_PRESETS: dict[str, dict[str, Any]] = {
    tr_later("Unified"): {},
    "2014-02-13": {},
    "2015-01-31": {"t2": 0.0079, "t3": 0.0415, "t5": 0.0415},
    "2016-02-01": {"t3": 0.041, "t5": 0.041, "t7": -0.001, "t9": 0.16},
    "2017-01-23": {"t2": 0.0077, "t9": 0.15},
}


def compute_cd(red: Band, swir16: Band) -> Band:
    """Cd = (C1 − C6) / (C1 + C6)."""
    if red.scale == swir16.scale and red.offset == swir16.offset == 0:
        # The scale cancels, and stored integers divide without a rounding error of their own.
        first, second = red.raw, swir16.raw
    else:
        first, second = red.values(), swir16.values()
    with np.errstate(all="ignore"):
        ratio = np.subtract(first, second, dtype=np.float32)
        ratio /= np.add(first, second, dtype=np.float32)
    return Band(ratio, missing=any_of([red.missing, swir16.missing]))


def evaluate(
    conditions: tuple[Condition, ...],
    quantities: Mapping[str, Band],
    settings: MultibandSettings,
    *,
    gaps_pass: bool = False,
) -> Array:
    """Where all conditions hold. One on a missing value fails, unless `gaps_pass`."""
    result = None
    for quantity, above, threshold in conditions:
        band, limit = quantities[quantity], getattr(settings, threshold)
        holds = band.above(limit) if above else band.below(limit)
        if band.missing is not None:
            holds = holds | band.missing if gaps_pass else holds & ~band.missing
        result = holds if result is None else np.logical_and(result, holds, out=result)
    return np.asarray(result)


def gather_quantities(bands: Mapping[str, BandLike]) -> dict[str, Band]:
    """The bands, with Cd if they allow it."""
    quantities = {role: as_band(band) for role, band in bands.items()}
    require_same_shape(*(band.raw for band in quantities.values()))
    if "red" in quantities and "swir16" in quantities:
        quantities["cd"] = compute_cd(quantities["red"], quantities["swir16"])
    return quantities


def classify_bands(
    bands: Mapping[str, BandLike], settings: MultibandSettings
) -> tuple[Array, Array]:
    """Apply the tests that are on and that the bands allow.

    Returns
    -------
    mask : uint8 mask codes. A gap is no data only if its value could change the verdict.
    fired : uint8 sum of the bits of the tests that hold, 255 where the mask has no data.
    """
    quantities = gather_quantities(bands)
    rules = settings.rules(bands)
    fired = np.zeros(next(iter(quantities.values())).raw.shape, np.uint8)
    for rule in rules:
        bits = evaluate(rule.conditions, quantities, settings).view(np.uint8)
        fired |= np.multiply(bits, rule.bit, out=bits)
    cloud = fired > 0
    unknown = _settle_gaps(cloud, quantities, rules, settings)

    snow = None
    if settings.exclude_snow:
        snow = evaluate(SNOW_CONDITIONS, quantities, settings)
        may_be_snow = evaluate(SNOW_CONDITIONS, quantities, settings, gaps_pass=True)
        unknown = any_of([None if unknown is None else unknown & ~snow, may_be_snow & ~snow])
        cloud &= ~snow
    if unknown is not None:
        fired |= unknown.view(np.uint8) * np.uint8(NO_DATA)
    return compose_mask(cloud, snow=snow, missing=unknown), fired


def _settle_gaps(
    cloud: Array, quantities: Mapping[str, Band], rules: list[Rule], settings: MultibandSettings
) -> Array | None:
    """Return the pixels left open by gaps, and add to `cloud` those that any value makes cloud."""
    gaps = [band.missing for band in quantities.values()]
    if all(gap is None for gap in gaps):
        return None
    unknown = np.zeros(cloud.shape, bool)
    for rule in rules:
        unknown |= evaluate(rule.conditions, quantities, settings, gaps_pass=True)
    unknown &= ~cloud
    if all(gap is not None for gap in gaps):
        unknown |= np.logical_and.reduce(np.array(gaps))

    # Tests 2 and 3b can cover every cirrus value between them, so try each range of values.
    cirrus, red = quantities.get("cirrus"), quantities.get("red")
    if cirrus is None or cirrus.missing is None or red is None:
        return unknown
    open_pixels = unknown & cirrus.missing & (True if red.missing is None else ~red.missing)
    trial = {name: band[open_pixels] for name, band in quantities.items()}
    always = np.ones(trial["red"].raw.shape, bool)
    for limit in (settings.t2, settings.t3, settings.t5):
        for value in (limit - 1e-9, limit, limit + 1e-9):
            trial["cirrus"] = Band(np.full(always.shape, value))
            always &= np.any([evaluate(r.conditions, trial, settings) for r in rules], axis=0)
    cloud[open_pixels] = always
    unknown[open_pixels] = ~always
    return unknown


def count_tests(fired: Array) -> Array:
    """For each of `RULES`, the pixels that it flags and the pixels that only it flags."""
    no_data = np.count_nonzero(fired == NO_DATA)
    return np.array(
        [
            (np.count_nonzero(fired & rule.bit > 0) - no_data, np.count_nonzero(fired == rule.bit))
            for rule in RULES
        ],
        np.int64,
    )
