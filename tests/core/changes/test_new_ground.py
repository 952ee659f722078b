"""Changed ground is told from cloud and shadow, on made-up pixels."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import ndimage

from unclouded.core.arrays.band import Band
from unclouded.core.arrays.cells import average_cells
from unclouded.core.changes.detail import measure_detail
from unclouded.core.changes.new_ground import find_new_ground
from unclouded.core.changes.outlines import Scale, measure_outline
from unclouded.core.changes.pictures import CoarseDate
from unclouded.core.dates.overview import shrink_mask

SIDE, STEP = 180, 3
SCALE = Scale(30, STEP)
ROWS, COLUMNS = np.indices((SIDE, SIDE))
FIELD = {"blue": 0.04, "red": 0.06, "nir": 0.3}
DISC = np.hypot(ROWS - 90, COLUMNS - 90) < 35
INSIDE = average_cells(Band(DISC), STEP) == 1


def ground():
    texture = np.random.default_rng(0).normal(1, 0.03, (SIDE, SIDE))
    return {role: value * texture for role, value in FIELD.items()}


def cover(spectrum, blur=0):
    share = ndimage.gaussian_filter(DISC.astype(float), blur)
    return {role: old + share * (spectrum[role] - old) for role, old in ground().items()}


def overview(planes):
    """With a detector that takes all that is bright for cloud, and some ground around it."""
    bands = {role: Band(plane) for role, plane in planes.items()}
    flagged = ndimage.binary_dilation(planes["blue"] > 0.1, iterations=9)
    return CoarseDate(
        {role: average_cells(band, STEP) for role, band in bands.items()},
        measure_detail(bands["blue"], bands["nir"], STEP),
        shrink_mask(flagged.astype(np.uint8), STEP),
    )


def judge(planes, others=1, scale=SCALE):
    return find_new_ground(overview(planes), [overview(ground())] * others, scale, is_surface=True)


@pytest.mark.parametrize("others", [0, 1])
def test_a_white_patch_is_ground_if_it_ends_sharply_and_cloud_if_it_fades(others):
    white = dict.fromkeys(FIELD, 0.25)
    sharp, soft = judge(cover(white), others), judge(cover(white, 5), others)
    assert sharp.doubtful[INSIDE].all()
    assert np.array_equal(sharp.acquitted, overview(cover(white)).codes == 1)
    assert not (soft.found | soft.acquitted).any()


def test_smooth_thick_cloud_is_cloud_however_it_ends():
    assert not judge(cover(dict.fromkeys(FIELD, 0.7))).acquitted.any()


def test_a_cloud_over_new_ground_stays_cloud():
    opacity = np.exp(-((np.hypot(ROWS - 90, COLUMNS - 90) / 10) ** 2))
    planes = {r: p + opacity * (0.7 - p) for r, p in cover(dict.fromkeys(FIELD, 0.15)).items()}
    acquitted = judge(planes).acquitted
    assert not acquitted[average_cells(Band(opacity), STEP) > 0.3].any()
    assert acquitted[30, 20]


def test_a_shadow_dims_red_too_and_a_burn_does_not():
    shadow = judge(cover({role: 0.4 * value for role, value in FIELD.items()}, 5))
    burn = judge(cover({**FIELD, "nir": 0.12}, 5))
    assert not shadow.found.any()
    assert shadow.penumbral[INSIDE].all()
    assert burn.found[INSIDE].all()


def test_coarse_pixels_show_no_edges():
    assert not judge(cover(dict.fromkeys(FIELD, 0.25)), scale=Scale(750, STEP)).found.any()


@settings(max_examples=25, derandomize=True, deadline=None)
@given(st.integers(1, 3), st.integers(3, 6), st.floats(0.05, 0.6), st.integers(80, 100))
def test_the_width_of_an_edge_is_measured_from_wider_cells(width, step, height, start):
    band = Band(height * np.clip((COLUMNS - start) / width, 0, 1))
    change, steps = average_cells(band, step), measure_detail(band, band, step)[0].astype(float)
    outline = measure_outline(change > 0.001, change >= 0, change, steps**2, Scale(30, step))
    assert np.median(outline.sharpness[outline.cells]) == pytest.approx(1 / width, rel=0.25)


def test_a_gap_has_no_edge():
    band = Band(np.where(DISC, 0, 0.2), missing=DISC)
    assert not measure_detail(band, band, STEP).any()
