"""The logic by which dates judge each other, on made-up cells."""

import numpy as np
from scipy import ndimage

from unclouded.core.arrays.band import Band
from unclouded.core.arrays.cells import average_cells
from unclouded.core.clouds.limits import measure_levels
from unclouded.core.dates.judging import GivenMask
from unclouded.core.dates.overview import Overview, shrink_mask
from unclouded.core.dates.screening import MaskPolicy, judge_dates
from unclouded.core.haze.veil import dehaze
from unclouded.core.masks.codes import CLEAR, CLOUD, SHADOW

SIDE, CELL = 120, 30
ROWS, COLUMNS = np.indices((SIDE, SIDE))
FOREST = {"blue": 0.085, "red": 0.04, "nir": 0.3, "swir16": 0.14}
SOIL = {"blue": 0.125, "red": 0.13, "nir": 0.24, "swir16": 0.28}
POND = {"blue": 0.08, "red": 0.035, "nir": 0.02, "swir16": 0.01}
SHADE = {"blue": 0.88, "red": 0.65, "nir": 0.45, "swir16": 0.4}


def disc(row, column, radius):
    return np.hypot(ROWS - row, COLUMNS - column) < radius


def ground(seed):
    """The same fields on every date, with each date's own noise."""
    bare = ndimage.zoom(np.random.default_rng(0).random((SIDE // 4,) * 2), 4, order=0)
    noise = np.random.default_rng(seed).normal(1, 0.004, (4, SIDE, SIDE))
    return {r: (FOREST[r] + (SOIL[r] - FOREST[r]) * bare) * n for r, n in zip(FOREST, noise)}


def whiten(planes, opacity):
    return {role: plane + (0.6 - plane) * opacity for role, plane in planes.items()}


def shade(planes, where):
    return {role: np.where(where, plane * SHADE[role], plane) for role, plane in planes.items()}


def overview(planes):
    """With a detector that finds only what is very bright."""
    codes = (planes["blue"] > 0.25).astype(np.uint8)
    return Overview(planes, codes, measure_levels(ground(1)))


def screen_dates(overviews, cell, given=None, trusted=()):
    """The first is the image, and the others its references."""
    policies = [
        MaskPolicy.TRUSTED if i in trusted else MaskPolicy.OWN for i in range(len(overviews))
    ]
    policies[0] = MaskPolicy.AT_LEAST if given and given.is_binding else MaskPolicy.ADVISORY
    masks = [given and given.codes] + [None] * (len(overviews) - 1)
    return judge_dates(overviews, policies, masks, cell)


def judge(ours, *others, **options):
    return screen_dates([overview(date) for date in (ours, *others)], CELL, **options)[0]


def test_two_clear_dates_are_left_alone():
    assert not judge(ground(1), ground(2)).codes.any()


def test_a_thin_cloud_that_the_detector_misses_is_found():
    veil = disc(60, 60, 12)
    cloudy = whiten(ground(1), 0.08 * veil)
    assert not overview(cloudy).codes.any()
    codes = judge(cloudy, ground(2)).codes
    assert (codes[veil] == CLOUD).all()
    assert not codes[~disc(60, 60, 17)].any()


def test_a_sheet_over_the_whole_scene_is_cloud_on_either_date():
    sheet = {role: 0.5 * plane + 0.12 for role, plane in ground(1).items()}
    assert not overview(sheet).codes.any()
    assert (judge(sheet, ground(2)).codes == CLOUD).all()
    screenings = screen_dates([overview(ground(2)), overview(sheet)], CELL)
    assert not screenings[0].codes.any()
    assert (screenings[1].codes == CLOUD).all()


def test_a_low_sun_is_no_sheet():
    air = {"blue": 0.09, "red": 0.035, "nir": 0.01, "swir16": 0}
    dim = {role: 0.55 * plane + air[role] for role, plane in ground(1).items()}
    assert not judge(dim, ground(2)).codes.any()


def test_haze_must_be_more_than_on_every_other_date():
    misty = [whiten(ground(seed), 0.08 * disc(60, 60, 12)) for seed in (1, 2)]
    screening = screen_dates([overview(d) for d in (*misty, ground(3))], CELL, trusted=[1, 2])[0]
    assert not screening.codes.any()


def test_a_roof_is_ground_and_a_cloud_beside_it_is_not():
    roof, cloud = disc(30, 30, 4), disc(80, 80, 8)
    screening = judge(whiten(ground(1), 0.8 * (roof | cloud)), whiten(ground(2), 0.7 * roof))
    assert (screening.codes[roof] == CLEAR).all()
    assert screening.opaque[cloud].all()


def test_the_same_picture_twice_acquits_nothing():
    cloudy = whiten(ground(1), 0.8 * disc(80, 80, 8))
    assert judge(cloudy, cloudy).opaque[disc(80, 80, 8)].all()


def test_a_shadow_is_found_and_a_new_pond_is_not():
    shadow, pond = disc(50, 50, 8), disc(30, 95, 6)
    ours = whiten(shade(ground(1), shadow), 0.8 * disc(80, 80, 8))
    ours = {role: np.where(pond, POND[role], plane) for role, plane in ours.items()}
    codes = judge(ours, ground(2)).codes
    assert (codes[shadow] == SHADOW).all()
    assert (codes[pond] == CLEAR).all()


def with_shadow(found, where):
    return found._replace(codes=np.where(where, np.uint8(SHADOW), found.codes))


def test_a_detected_shadow_stands_though_no_cloud_explains_it():
    shadow = disc(50, 50, 8)
    ours = with_shadow(overview(shade(ground(1), shadow)), shadow)
    assert (screen_dates([ours, overview(ground(2))], CELL)[0].codes[shadow] == SHADOW).all()


def test_a_detected_shadow_that_every_date_has_is_ground():
    wood = disc(50, 50, 8)
    ours, theirs = (overview(shade(ground(seed), wood)) for seed in (1, 2))
    assert not screen_dates([with_shadow(ours, wood), theirs], CELL)[0].codes.any()


def test_ice_that_has_drifted_in_is_no_cloud():
    sea, floe = COLUMNS > 60, disc(60, 90, 12)
    ice = {"blue": 0.2, "red": 0.16, "nir": 0.1, "swir16": 0.015}
    ours, theirs = ({r: np.where(sea, POND[r], p) for r, p in ground(s).items()} for s in (1, 2))
    ours = {role: np.where(floe, ice[role], plane) for role, plane in ours.items()}
    assert not judge(ours, theirs).codes.any()


def test_ground_that_darkens_under_a_clear_sky_is_kept():
    assert not judge(shade(ground(1), disc(50, 50, 8)), ground(2)).codes.any()


def test_a_method_that_flags_clear_ground_is_overruled():
    wrong = disc(60, 60, 10)
    screening = judge(ground(1), ground(2), given=GivenMask(wrong.astype(np.uint8), False))
    assert screening.ground[wrong].all()
    assert not screening.codes.any()


def test_a_mask_with_a_clean_edge_is_not_widened():
    cloud = disc(60, 60, 10)
    given = GivenMask(cloud.astype(np.uint8), True)
    assert not judge(whiten(ground(1), 0.8 * cloud), ground(2), given=given).codes.any()


def test_lifting_a_veil_and_a_shadow_undoes_them():
    ground, haze, depth = 0.3, np.full((1, 1), 0.1), np.full((1, 1), 0.4)
    added = 0.9 * haze
    seen = Band(np.rint(1e4 * (0.6 * ground * (1 - added) + 1.09 * added)).astype(np.uint16), 1e-4)
    assert dehaze(seen, "nir", haze, depth, is_surface=False).raw.item() == 3000
    assert dehaze(seen, "nir", 0 * haze, 0 * depth, is_surface=False).raw == seen.raw


def test_cells_at_the_edge_and_with_gaps():
    values = np.arange(6, dtype=np.uint8).reshape(2, 3)
    assert average_cells(Band(values, 2), 2).tolist() == [[4, 7]]
    means = average_cells(Band(values, missing=np.isin(values, [0, 1, 2, 5])), 2)
    assert np.array_equal(means, [[3.5, np.nan]], equal_nan=True)
    codes = np.array([[0, 1, 3, 3, 255, 255], [0, 0, 3, 0, 255, 255]], np.uint8)
    assert shrink_mask(codes, 2).tolist() == [[1, 3, 255]]
