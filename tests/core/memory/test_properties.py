"""What holds for any scene, tried on parts of real ones."""

from functools import cache

import numpy as np
import pytest
from datasets import rome
from files import names, read
from hypothesis import given, settings
from hypothesis import strategies as st

from unclouded import arrays
from unclouded.core.masks.codes import CLEAR, NO_DATA
from unclouded.core.memory import scenes

SIDE = 96
DAYS = ["07-05", "06-10", "07-20"]
DETECTORS = [
    arrays.detect_clouds,
    arrays.detect_hsv,
    arrays.detect_multiband,
    arrays.detect_threshold,
]

pytestmark = pytest.mark.usefixtures("data")
seeded = settings(max_examples=8, derandomize=True, deadline=None, database=None)
corners = st.tuples(st.integers(0, 256 - SIDE), st.integers(0, 256 - SIDE))
spans = st.builds(lambda start, size: slice(start, start + size), *[st.integers(1, SIDE // 2)] * 2)
boxes = st.tuples(spans, spans)


@cache
def read_date(day):
    return dict(zip(names(rome(day)), read(rome(day)).astype(np.float32) / 10000))


def crop(day, corner):
    top, left = corner
    bands = read_date(day).items()
    return {name: band[top : top + SIDE, left : left + SIDE].copy() for name, band in bands}


@seeded
@given(corners, boxes, st.sampled_from([arrays.fill_image, arrays.restore_image]))
def test_clear_pixels_never_change(corner, box, restore):
    image, mask = crop("07-20", corner), np.zeros((SIDE, SIDE), bool)
    mask[box] = True
    restored = restore(image, mask, crop("06-10", corner)).image
    for name, band in image.items():
        assert np.array_equal(restored[name][~mask], band[~mask])
    assert any((restored[name] != band).any() for name, band in image.items())


@seeded
@given(corners, st.integers(16, SIDE - 1), st.integers(16, SIDE - 1))
def test_no_result_depends_on_the_block_size(corner, width, height):
    image, reference = crop("07-05", corner), crop("07-20", corner)
    mask = np.indices((SIDE, SIDE))[0] < SIDE // 2

    def run_all():
        images = arrays.remove_haze(image), arrays.restore_image(image, mask, reference).image
        return [detect(image) for detect in DETECTORS] + [list(each.values()) for each in images]

    whole = run_all()
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(scenes, "BLOCK_SIZE", (width, height))
        np.testing.assert_equal(run_all(), whole)


@settings(seeded, max_examples=4)
@given(corners, st.permutations(DAYS))
def test_no_result_depends_on_the_order_of_dates(corner, shuffled):
    def run_all(days):
        images = [crop(day, corner) for day in days]
        others = [image for day, image in zip(days, images) if day != DAYS[0]]
        mosaic = arrays.composite_images(images, dates=[f"2018-{day}" for day in days])
        return mosaic.image, arrays.remove_clouds(crop(DAYS[0], corner), others).image

    np.testing.assert_equal(run_all(shuffled), run_all(DAYS))


@seeded
@given(corners, boxes, st.sampled_from([np.nan, np.inf, 0]))
def test_no_data_is_never_clear(corner, box, blank):
    image = crop("07-05", corner)
    for band in image.values():
        band[box] = blank
    for detect in DETECTORS:
        assert (detect(image)[box] == NO_DATA).all()
    assert (arrays.remove_clouds(image, crop("07-20", corner)).mask[box] != CLEAR).all()


@settings(seeded, max_examples=4)
@given(corners, st.randoms(use_true_random=False))
def test_no_fill_depends_on_the_order_of_a_reference_s_bands(corner, random):
    image, reference = crop("07-05", corner), crop("07-20", corner)
    shuffled = dict(random.sample(list(reference.items()), len(reference)))
    ours, theirs = (arrays.remove_clouds(image, each).image for each in (reference, shuffled))
    np.testing.assert_equal(ours, theirs)
