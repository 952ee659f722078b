"""Dates that do not line up."""

from dataclasses import replace

import numpy as np
import pytest
from datasets import DATA, rome
from files import names, read, write, write_mask
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import ndimage
from skimage.registration import phase_cross_correlation

from unclouded import arrays, jobs
from unclouded.core.arrays.windows import Window
from unclouded.core.memory.scenes import ArrayScene
from unclouded.core.registration.coregistration import measure_shifts
from unclouded.core.registration.shifting import Shift, shift_scene
from unclouded.core.series import layer, mosaic
from unclouded.rasters.reading.scene import open_scene
from unclouded.rasters.sources.describe import describe_scene

pytestmark = pytest.mark.usefixtures("data")
ROLES = ["blue", "green", "red", "nir", "swir16"]
INNER = np.s_[..., 16:-16, 16:-16]
offsets = st.floats(-10, 10).map(lambda value: round(value, 1))


def load(date):
    return read(rome(date))[[1, 2, 3, 7, 11]]


def as_scene(values):
    return ArrayScene(arrays.Image(values, ROLES, pixel_size=10), jobs.Feedback()).scene


def move(values, down, across):
    return ndimage.shift(values.astype(np.float32), (0, down, across), mode="reflect")


def place(folder, date, down=0, across=0):
    """The same pixels, with their georeferencing off."""
    transform = (500_000 + 10 * across, 10, 0, 4_400_000 - 10 * down, 0, -10)
    return write(folder / f"2018-{date}.tif", load(date), ROLES, transform=transform)


@settings(max_examples=10, derandomize=True, deadline=None, database=None)
@given(offsets, offsets)
def test_shifts_agree_with_scikit_image(down, across):
    image, other = load("07-20")[INNER], move(load("08-24"), down, across)[INNER]
    first, second = measure_shifts([as_scene(image), as_scene(other)], [0, 1], jobs.Feedback())
    expected = phase_cross_correlation(other[2], image[2], upsample_factor=20)[0]
    assert second.less(first) == pytest.approx(expected, abs=0.2)


@pytest.mark.parametrize("shift", [Shift(3, -4), Shift(0.5, 0.3), Shift(-2.4, 6.7)])
def test_a_shift_is_taken_out(shift):
    values = load("07-20")
    moved = move(values, *shift)
    scene = shift_scene(as_scene(moved), shift)
    before, after = (
        np.abs(band - values[3])[INNER].mean()
        for band in (moved[3], scene.read(scene.site.pixels)["nir"].raw)
    )
    assert after < 0.3 * before


@settings(max_examples=15, derandomize=True, deadline=None, database=None)
@given(offsets, offsets, st.integers(0, 150), st.integers(1, 100))
def test_a_shifted_window_is_that_part_of_the_whole(down, across, start, width):
    scene = shift_scene(as_scene(load("07-20").astype(np.float32)), Shift(down, across))
    window = Window(start, start, width, 101 - width)
    whole, part = (scene.read(each)["nir"].values() for each in (scene.site.pixels, window))
    np.testing.assert_array_equal(part, whole[window.within(scene.site.pixels)])


def test_a_small_shift_makes_no_gap_at_the_edge():
    scene = shift_scene(as_scene(load("07-20")), Shift(1.4, -0.7))
    assert not scene.read(scene.site.pixels)["red"].gaps().any()


def test_a_small_scene_is_shifted_once_for_all_passes():
    scene, reads = as_scene(load("07-20")), []

    def read_bands(bands, window):
        reads.append(window)
        return scene.read_bands(bands, window)

    shifted = shift_scene(replace(scene, read_bands=read_bands), Shift(1.4, -0.7))
    whole, part = scene.site.pixels, Window(40, 30, 100, 90)
    shifted.read(whole)["red"].raw[:] = 0
    again = shifted.read(whole)["red"].raw
    assert len(reads) == 1
    assert np.array_equal(again[part.within(whole)], shifted.read(part)["red"].raw)


def test_a_shifted_reference_fills_as_well_as_one_in_place(tmp_path):
    truth = load("07-20")
    holes = np.isin(read(DATA / "biome/Forest_00_1008_truth.tif"), (1, 2))
    image = place(tmp_path, "07-20")
    mask = write_mask(tmp_path / "mask.tif", holes, transform=(500_000, 10, 0, 4_400_000, 0, -10))

    def measure_error(down, across, **options):
        reference = place(tmp_path, "06-10", down, across)
        jobs.fill_image(image, mask, reference, tmp_path / "out.tif", jobs.FillSettings(**options))
        return np.sqrt(np.mean((read(tmp_path / "out.tif") - truth.astype(float))[:, holes] ** 2))

    in_place = measure_error(0, 0, register=False)
    assert measure_error(7, -7) < 1.05 * in_place
    assert measure_error(2.5, 3.5) < 1.05 * in_place
    assert measure_error(7, -7, register=False) > 1.2 * in_place


def test_georeferencing_that_is_off_by_half_a_pixel_blurs_nothing(tmp_path):
    (tmp_path / "off").mkdir()
    image, off = (
        describe_scene(place(tmp_path, "07-20")),
        place(tmp_path / "off", "07-20", 2.5, 0.5),
    )
    scene = shift_scene(open_scene(describe_scene(off), image.grid), Shift(2.5, 0.5))
    assert np.array_equal(scene.read(scene.site.pixels)["red"].raw, load("07-20")[2])


def test_alpha_lines_up_only_on_request_and_warns_otherwise(tmp_path):
    holes = np.zeros((256, 256), bool)
    holes[100:150, 100:150] = True
    image, warnings = arrays.Image(load("07-20"), ROLES), []
    reference = arrays.Image(np.roll(load("08-24"), 4, axis=2), ROLES)
    feedback = jobs.Feedback(warn=warnings.append)
    plain = arrays.restore_image(image, holes, reference, feedback=feedback).image
    assert "REGISTER" in " ".join(warnings)
    moved = arrays.restore_image(image, holes, reference, jobs.RestoreSettings(register=True)).image
    errors = [np.abs(each - image.data.astype(float)).mean() for each in (plain, moved)]
    assert errors[1] < 0.8 * errors[0]


def test_one_date_that_is_off_moves_no_other():
    dates = [load("07-20"), load("08-24"), np.roll(load("06-10"), 5, axis=1), load("05-31")]
    shifts = measure_shifts([*map(as_scene, dates)], range(4), jobs.Feedback())
    assert [shift.down for shift in shifts] == pytest.approx([0, 0, 5, 0], abs=1)


def test_wide_cells_match_a_mosaic_as_well_on_the_nearest_pixels(tmp_path, monkeypatch):
    grid, dates = (500_000, 10, 0, 4_400_000, 0, -10), []
    for date, shift in (("07-05", 0), ("07-20", 0.5), ("08-24", -0.5)):
        moved = move(load(date), shift, shift)
        dates.append(write(tmp_path / f"2018-{date}.tif", moved, ROLES, transform=grid))
    monkeypatch.setattr(mosaic, "_CELL_SIZE", 10 * layer._WIDE_CELL)
    jobs.composite_images(dates, tmp_path / "nearest.tif", date="2018-07-12")
    monkeypatch.setattr(layer, "_WIDE_CELL", 1000)
    jobs.composite_images(dates, tmp_path / "exact.tif", date="2018-07-12")
    nearest, exact = (read(tmp_path / f"{name}.tif").astype(float) for name in ("nearest", "exact"))
    assert 0 < np.abs(nearest - exact).mean() < 0.005 * exact.mean()


def test_drifting_ice_is_left_alone(tmp_path):
    path = DATA / "sea-ice/hudson_bay"
    values = read(first := min(path.glob("*terra.tif")))
    scenes = [
        ArrayScene(arrays.Image(each, names(first), pixel_size=250), jobs.Feedback()).scene
        for each in (values, np.roll(values, 5, axis=2))
    ]
    assert measure_shifts(scenes, [0, 1], jobs.Feedback()) == [(0, 0), (0, 0)]


@pytest.mark.parametrize(
    ("image", "make_reference", "words"),
    [
        ("07-20", lambda: load("08-24")[:, ::-1], "another place"),
        ("07-05", lambda: (load("07-05") * 1.1 - 300).clip(1), "same acquisition"),
        ("07-20", lambda: load("07-20") + 50, "same acquisition"),
    ],
)
def test_a_reference_that_cannot_help_is_named(image, make_reference, words):
    warnings = []
    given = (arrays.Image(each, ROLES, scale=1e-4) for each in (load(image), make_reference()))
    arrays.remove_clouds(*given, feedback=jobs.Feedback(warn=warnings.append))
    assert words in " ".join(warnings)
