"""Work follows the cloud: what is far from a hole is not read, and nothing is lost by that."""

import numpy as np
import pytest
from files import read, write, write_mask
from filling import SCORED_BANDS, rome
from hypothesis import given, settings
from hypothesis import strategies as st
from scenes import SIX_BANDS

from unclouded import jobs
from unclouded.core.dates import overview
from unclouded.core.filling import holes, seams
from unclouded.core.filling.inputs import Reference
from unclouded.jobs.series import screening

TRUSTING = jobs.FillSettings(screen_references=False)


def save(folder, date, values):
    return write(folder / f"2018-{date}.tif", values, SIX_BANDS, scale=1e-4)


def tile(date, count):
    return np.pad(
        read(rome(date))[SCORED_BANDS], [(0, 0), *[(0, 256 * count - 256)] * 2], "symmetric"
    )


@pytest.fixture
def pixels_read(monkeypatch):
    counts, read_reference = [], Reference.read

    def count(reference, window, *facts):
        counts.append(window.width * window.height)
        return read_reference(reference, window, *facts)

    monkeypatch.setattr(Reference, "read", count)
    return counts


def fill_square(folder, count, square):
    """The result, and the greatest change outside a square hole and the error inside it."""
    truth = tile("07-20", count)
    mask = np.zeros(truth.shape[1:], np.uint8)
    mask[square] = 1
    image = save(folder, "07-20", np.where(mask, np.uint16(9000), truth))
    mask_file, reference = (
        write_mask(folder / "m.tif", mask),
        save(folder, "06-10", tile("06-10", count)),
    )
    result = jobs.fill_image(image, mask_file, [reference], folder / "out.tif", TRUSTING)
    errors = (read(folder / "out.tif").astype(float) - truth) / 1e4
    assert not errors[:, mask == 0].any()
    return result, np.sqrt((errors**2).sum() / max(6 * mask.sum(), 1))


def test_a_reference_is_read_only_around_the_holes(data, tmp_path, pixels_read, monkeypatch):
    square = np.s_[990:1060, 480:550]
    result, error = fill_square(tmp_path, 6, square)
    assert result.filled == 70**2
    near = sum(pixels_read)
    monkeypatch.setattr(holes.HoleMap, "touches", lambda self, window: True)
    assert error < 1.05 * fill_square(tmp_path, 6, square)[1]
    assert near < 0.8 * (sum(pixels_read) - near)


def test_with_no_hole_nothing_is_learnt(data, tmp_path, pixels_read):
    result, _ = fill_square(tmp_path, 1, np.s_[:0])
    assert (result.filled, result.expected_error, pixels_read) == (0, None, [])


def test_a_speck_that_the_map_of_holes_misses_is_filled(data, tmp_path, monkeypatch):
    monkeypatch.setattr(holes, "_MOST_CELLS", 16)
    result, error = fill_square(tmp_path, 1, np.s_[70:73, 70:73])
    assert (result.filled, result.expected_error) == (9, None)
    assert error < 0.03


@settings(derandomize=True, database=None, deadline=None, max_examples=40)
@given(st.integers(0, 2**32 - 1), st.integers(1, 700), st.integers(1, 1200), st.integers(1, 12))
def test_each_hole_is_in_one_crop_with_the_ground_that_its_seam_needs(seed, rows, columns, count):
    random = np.random.default_rng(seed)
    flags, found = np.zeros((rows, columns), bool), np.zeros((rows, columns), int)
    flags.flat[random.integers(flags.size, size=count)] = True
    for cut, own in holes.crop_holes(flags):
        found[cut] += own
        for side, places, size in zip(cut, np.nonzero(own), flags.shape):
            assert side.start % seams.ALIGNMENT == 0
            assert side.start == 0 or places.min() >= seams.REACH
            assert side.stop >= min(side.start + places.max() + 1 + seams.REACH, size)
    assert np.array_equal(found, flags)


def test_a_clear_day_is_patched_alike_by_the_quicker_search(data, tmp_path, monkeypatch):
    # With so few cells, this counts as a large scene.
    monkeypatch.setattr(overview, "_MOST_CELLS", 192**2)
    day = tile("06-10", 3)
    day[:, :256, :256] = tile("07-05", 1)
    dates = [
        save(tmp_path, "06-10", day),
        *(save(tmp_path, d, tile(d, 3)) for d in ("07-20", "09-18")),
    ]
    results = []
    for mostly_clear, searched in ((0.75, 1), (1, 3)):
        monkeypatch.setattr(screening, "_MOSTLY_CLEAR", mostly_clear)
        notes, out, source = [], tmp_path / "out.tif", tmp_path / "source.tif"
        feedback = jobs.Feedback(info=notes.append)
        jobs.composite_images(dates, out, date="2018-06-10", source=source, feedback=feedback)
        assert sum("is found" in note for note in notes) == searched
        seen = read(source) == 1
        assert 0.9 < seen.mean() < 0.97
        assert np.array_equal(read(out)[:, seen], day[:, seen])
        results.append(read(out) / 1e4)
    assert np.percentile(np.abs(results[0] - results[1]), 99.5) < 0.002
