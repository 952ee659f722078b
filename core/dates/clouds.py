"""Cloud that a comparison of dates shows, and bright ground that it shows to be no cloud."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from ..arrays.band import Array
from ..arrays.filters import average_known, grow_flags, high_pass
from ..arrays.threads import map_dates
from ..base.lazy import ndimage
from ..changes.new_ground import NewGround
from ..clouds.spectral import find_snow
from ..masks.codes import CLOUD, NO_DATA
from ..masks.refine import average_patches, find_small_patches, follow_patches
from ..sensors.indices import measure_hot
from .comparison import Change
from .overview import Overview, find_white
from .veil import find_veiled

# Hysteresis thresholds (Canny 1986) on the residual of HOT (Zhang et al. 2002). Lower ones find
# thinner cloud, and take more changed ground for it.
_WEAK_HAZE, _STRONG_HAZE = 0.004, 0.012  # reflectance, at least
_WEAK_SIGMAS, _STRONG_SIGMAS = 2.5, 6  # standard deviations on clear ground, at least
_FRINGE = 1000  # metres that weak haze is followed from a seed
_NEAR, _WIDE = 3, 7  # cells: windows that keep a cloud's outline, and that average out a field
# Bright ground changes more between dates. It is allowed this share of its blue beyond a margin.
_BRIGHT_TOLERANCE = 0.15
_BRIGHT_MARGIN = 0.02  # reflectance above the scene's median
_LAND_NIR = 0.08  # reflectance: water is darker
# What cloud adds to another band, at least, as a share of what it adds to blue.
_CLOUD_RED = 0.4  # cloud is white
_CLOUD_SWIR_OVER_WATER = 0.2  # drifting ice is as white, but dark at 1.6 µm
_CLOUD_SWIR = -0.2  # fresh snow is white too, but darkens the ground at 1.6 µm
# What a veil may do, where only the comparison of dates shows it.
_MOST_RED, _RED_NOISE = 1.5, 0.01  # times the blue that it adds, and reflectance beyond that
_MOST_DIMMED = 0.1  # share of the near infrared, by the shadow of its own fringe
_MOST_RIPPLE = 0.35  # share of its haze, from cell to cell
# It changes the texture by a share of the old one, a share of its blue, and some reflectance.
_MOST_HIDDEN, _VEIL_TEXTURE, _NIR_NOISE = 0.8, 0.15, 0.003
_DENSE_HAZE = 0.02  # HOT, from which a small cloud has billows and hides the ground
_MOSTLY_VEIL = 0.5  # share of a patch
_RIM = 2.5  # cells around a patch: the detector's overspill, and the patch's own outline
_SPILL = 8  # cells: as far as the network carries a cloud's verdict onto clear ground
_DARK_PERCENTILE = 20  # of blue: the ground that a patch stands out from
_HAZIER_DAY = 0.015  # blue reflectance by which the dark ground of clear days may differ
# A patch is ground if another date repeats it. Lower limits clear more roofs, and some cloud.
_LASTING_BRIGHTNESS = 0.55  # as a share of how far it stands out here
_LASTING_CORRELATION = 0.55  # of its texture
_LARGE_CORRELATION = 0.8  # for more than a roof, since the ground under a veil correlates too
_CONGRUENT, _LARGEST_CONGRUENT = 0.7, 0.05  # the overlap of two patches, and a share of the scene
_BROAD = 0.2  # of the scene. No roof or sandbank that dims on another date is so large.
_TEXTURE_WINDOW = 5  # cells: broad shapes of two clouds can agree by chance, and detail cannot
_LARGEST_ROOF, _SPECK = 500, 150  # metres across
_EIGHT_NEIGHBOURS = np.ones((3, 3), bool)


class Cloud(NamedTuple):
    """The cells of a date that are cloud after a comparison with others, and those in doubt."""

    found: Array
    opaque: Array  # the part that shows nothing of the ground
    doubtful: Array  # whiter than on the other dates, but not as a veil would make it


class _Haze(NamedTuple):
    """Where the HOT residual passes each threshold, in the near window and in the wide one."""

    weak: Array
    weak_wide: Array
    strong: Array
    strong_wide: Array


def find_cloud(
    overview: Overview,
    others: Sequence[Overview],
    changes: Sequence[Change],
    given: Array,
    is_binding: bool,
    new: NewGround,
    cell_size: float,
) -> Cloud:
    """Find a date's cloud, from its own mask and its differences from other dates.

    `given` is the cloud of another mask. `changes` compare the date with some `others`.
    """
    detected = overview.codes == CLOUD
    specks = find_small_patches(detected, int((_SPECK / cell_size) ** 2))
    if overview.white is not None and np.array_equal(specks, detected):
        # In a picture that has no other cloud, white specks are far more often roofs.
        detected = np.zeros_like(detected)
    fixed = given & is_binding
    given = given & (overview.codes != NO_DATA)
    known = np.any([np.zeros_like(given), *(change.known for change in changes)], axis=0)
    # Every date that shows a cell must agree.
    agreed = np.array([known] * len(_Haze._fields))
    find_haze = partial(_find_haze, unmasked=~(fixed | new.broad))
    for change, hazy in zip(changes, map_dates(changes, find_haze, known.size)):
        agreed &= np.array(hazy) | ~change.known
    haze = _Haze(*(agreed & ~new.broad))
    # With unknown bands, a change alone does not prove cloud.
    foam = _find_foam(overview)
    new_cloud = haze.strong_wide & (overview.levels is not None) & ~grow_flags(foam, _WIDE / 2 + 1)
    unproven = _find_unproven(new_cloud, changes, ~(fixed | new.found))
    new_cloud &= ~(unproven | grow_flags(new.found, _RIM))
    ground = np.zeros_like(given)
    # A roof that glints on one date is judged as a whole.
    largest_roof = int((_LARGEST_ROOF / cell_size) ** 2)
    suspect = detected | new_cloud | fixed | find_small_patches(find_white(overview), largest_roof)
    veiled = np.zeros_like(given)
    compare = partial(_find_persistent, overview, flagged=suspect, largest_roof=largest_roof)
    for persistent, brightened in map_dates(others, compare, known.size):
        ground, veiled = ground | persistent, veiled | brightened
    # Two hazy dates must not vouch for each other against a clear one.
    ground &= ~veiled
    spill = known & _find_spill(overview, fixed, haze.weak)
    cloud = ((detected & ~spill) | fixed) & ~ground
    weak = haze.weak & ~(ground | grow_flags(foam, _NEAR / 2 + 1))
    broad = weak & haze.weak_wide
    confirmed = given & (cloud | (broad & haze.strong))
    if overview.levels is None:
        # The detector cannot run, so the method stands where no date can check it.
        confirmed |= given & ~known
    seeds = (weak & new_cloud) | (broad & (confirmed | grow_flags(cloud, 1.5)))
    cloud |= confirmed
    followed = follow_patches(seeds & ~fixed, weak, _FRINGE / cell_size)
    cloud |= followed & ~_find_dimmed(followed, cloud, changes)
    cloud |= new.find_engulfed(cloud & ~fixed)
    opaque = cloud & (detected | given) & ~find_veiled(overview)
    # Where most small bright patches prove to be roofs, those that no date shows are doubtful.
    small = find_small_patches(detected, largest_roof) & ~fixed
    if np.count_nonzero(small & ground) > np.count_nonzero(small & known & opaque):
        opaque &= ~small
    return Cloud(cloud, opaque, unproven & ~ground)


def _find_unproven(suspect: Array, changes: Sequence[Change], unmasked: Array) -> Array:
    """The suspect patches that are mostly unlike cloud, whichever date they are compared with."""
    if not suspect.any():
        return suspect
    votes = map_dates(changes, partial(_resembles_cloud, unmasked=unmasked), suspect.size)
    cloudlike = np.asarray(np.any([np.zeros_like(suspect), *votes], axis=0))
    return suspect & (average_patches(cloudlike, suspect) <= _MOSTLY_VEIL)


def _find_dimmed(patches: Array, cloud: Array, changes: Sequence[Change]) -> Array:
    """The patches with no `cloud` in them that have lost light, as roofs do that glinted before."""
    alone = patches & (average_patches(grow_flags(cloud, 1.5), patches) == 0)
    for change in changes if alone.any() else ():
        added = change.excess["blue"] + change.excess["red"]
        alone &= average_patches(added, alone, change.known) <= 0
    return alone


def _resembles_cloud(change: Change, unmasked: Array) -> Array:
    """Where light is added in every band: much, or smoothly and with the old texture in view."""
    excess, nir, counted = change.excess, change.expected["nir"], change.known & unmasked
    planes = np.array([excess["blue"], excess["red"], excess["nir"], change.haze])
    blue, red, added_nir, haze = average_known(planes, counted, _NEAR)
    is_flat = (blue > _WEAK_HAZE) & (red < _MOST_RED * blue + _RED_NOISE)
    is_flat &= added_nir > -_MOST_DIMMED * nir
    is_smooth = average_known(np.abs(change.haze - haze), counted, _NEAR) < _MOST_RIPPLE * haze
    textures = np.abs([excess["nir"] - added_nir, high_pass(nir, counted, _NEAR)])
    new, old = average_known(textures, counted, _WIDE)
    shows_through = new < _MOST_HIDDEN * old + _VEIL_TEXTURE * blue + _NIR_NOISE
    return counted & is_flat & ((is_smooth & shows_through) | (haze > _DENSE_HAZE))


def _find_foam(overview: Overview) -> Array:
    """What has the spectrum of snow and is no cloud. Surf and ice move between dates."""
    if "swir16" not in overview.planes:
        return np.zeros(overview.codes.shape, bool)
    foam = find_snow({role: overview.plane(role) for role in ("blue", "red", "nir", "swir16")})
    return foam & (overview.codes != CLOUD)


def _find_spill(overview: Overview, fixed: Array, hazy: Array) -> Array:
    """The clear ground that the detector, which smooths, may flag beside a sharp `fixed` cloud."""
    if overview.levels is None:
        return np.zeros_like(fixed)
    clear = measure_hot(overview.plane("blue"), overview.plane("red")) < overview.levels.haze_near
    return (grow_flags(fixed, _RIM) & clear) | (grow_flags(fixed, _SPILL) & ~hazy)


def _find_haze(change: Change, unmasked: Array) -> _Haze:
    """Threshold the HOT residual, averaged in the near window and in the wide one.

    Only `unmasked` cells are averaged, or a mask's clean edge would seem to have a fringe.
    """
    counted = change.known & unmasked
    blue = change.expected["blue"]
    brightness = np.maximum(blue - np.median(blue[change.known]) - _BRIGHT_MARGIN, 0)
    haze = change.haze - _BRIGHT_TOLERANCE * brightness
    weak = max(_WEAK_HAZE, _WEAK_SIGMAS * change.noise)
    strong = max(_STRONG_HAZE, _STRONG_SIGMAS * change.noise)
    named = {role: plane for role, plane in change.excess.items() if role != "nir"} | {"haze": haze}
    planes = np.array(list(named.values()))
    near = dict(zip(named, np.where(unmasked, average_known(planes, counted, _NEAR), planes)))
    # Capped, so that one bright cell cannot carry the window.
    wide = average_known(np.minimum(haze, 2 * strong), counted, _WIDE)
    # HOT also rises where red falls, so without more blue it must rise twice as far.
    brighter = (near["blue"] > weak) | (near["haze"] > 2 * weak)
    white = near["red"] > _CLOUD_RED * near["blue"]
    if "swir16" in near:
        land = change.expected["nir"] > _LAND_NIR
        brighter &= land | (near["swir16"] > _CLOUD_SWIR_OVER_WATER * near["blue"])
        white &= near["swir16"] > _CLOUD_SWIR * near["blue"]
    return _Haze(
        weak=brighter & (near["haze"] > weak),
        weak_wide=wide > weak,
        strong=white & (near["haze"] > strong),
        strong_wide=white & (wide > strong),
    )


def _find_persistent(
    overview: Overview, other: Overview, flagged: Array, largest_roof: int
) -> tuple[Array, Array]:
    """The flagged patches that are as bright, and of the same texture, on another date.

    Second come the broad patches that have its texture but are brighter, as under a veil.
    """
    ours, theirs = overview.plane("blue"), other.plane("blue")
    both = np.isfinite(ours + theirs)
    if not (flagged & both).any():
        return np.zeros_like(flagged), np.zeros_like(flagged)
    labels, count = ndimage.label(grow_flags(flagged, _RIM), _EIGHT_NEIGHBOURS)
    inside = both & (labels > 0)
    patches = labels[inside]
    sizes = np.maximum(np.bincount(patches, minlength=count + 1), 1)

    def average(values: Array) -> Array:
        return np.bincount(patches, values, count + 1) / sizes

    our_dark, their_dark = (float(np.percentile(p[both], _DARK_PERCENTILE)) for p in (ours, theirs))
    if overview.is_like(other):
        # Under a veil that covers the whole scene, the dark ground is no measure.
        our_dark = min(our_dark, their_dark + _HAZIER_DAY)
    brightness = average(ours[inside] - our_dark)
    persistent = average(theirs[inside] - their_dark) > _LASTING_BRIGHTNESS * brightness
    # Normalised cross-correlation of the high-pass images, patch by patch.
    a, b = (high_pass(plane, both, _TEXTURE_WINDOW)[inside] for plane in (ours, theirs))
    is_large = average(flagged[inside]) * sizes > largest_roof
    # The cores of two clouds hardly ever have one outline, unless both cover most of the scene.
    here, there = (
        (date.codes[inside] == CLOUD) & (blue[inside] > average(blue[inside])[patches])
        for date, blue in ((overview, ours), (other, theirs))
    )
    is_congruent = average(here & there) > _CONGRUENT * average(here | there)
    is_broad = is_large & (sizes >= _BROAD * both.sum())
    is_large &= ~(is_congruent & (sizes < _LARGEST_CONGRUENT * both.sum()))
    least = np.where(is_large, _LARGE_CORRELATION, _LASTING_CORRELATION)
    is_alike = average(a * b) > least * np.sqrt(average(a * a) * average(b * b))
    brightened = is_broad & is_alike & ~persistent
    persistent &= is_alike
    if overview.levels and "cirrus" in overview.planes:
        persistent &= (
            average(np.nan_to_num(overview.plane("cirrus")[inside])) < overview.levels.cirrus
        )
    return persistent.take(labels) & inside, brightened.take(labels) & inside
