import numpy as np
import pytest
from scipy import ndimage

from unclouded.core.arrays.band import Pixels
from unclouded.core.arrays.cells import sum_cells
from unclouded.core.arrays.filters import blur_binomially, grow_flags, sum_box
from unclouded.core.arrays.memory_mask import MemoryMask
from unclouded.core.arrays.resample import sample_bilinear
from unclouded.core.arrays.windows import Window, split_window

SHAPES = [(1, 1), (1, 30), (30, 2), (23, 41)]


def noise(*shape):
    return np.random.default_rng(0).random(shape, np.float32)


@pytest.mark.parametrize("shape", SHAPES)
def test_filters_do_not_wrap_round_rows_or_planes(shape):
    values, taps = noise(2, *shape), np.array([1, 4, 6, 4, 1]) / 16
    for result, kernel in (
        (sum_box(values, 5), np.ones((5, 5))),
        (blur_binomially(values, 2), np.outer(taps, taps)),
    ):
        assert np.allclose(result, ndimage.correlate(values, kernel[None]), rtol=1e-5)


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("distance", [1, 2.5, 12, 100])
def test_flags_grow_into_discs(shape, distance):
    flags = noise(*shape) > 0.99
    flags[-1, -1] = True
    wanted = ndimage.distance_transform_edt(~flags, (1, 0.5)) <= distance
    assert np.array_equal(grow_flags(flags, distance, (1, 0.5)), wanted)


@pytest.mark.parametrize("missing", [None, noise(2, 9, 12) > 0.8])
def test_upright_grids_are_sampled_like_any_other(missing):
    pixels = Pixels(noise(2, 9, 12), missing)
    x, y = np.linspace(-1, 13, 31)[None], np.linspace(-1, 10, 17)[:, None]
    upright, general = (sample_bilinear(pixels, *at) for at in ((x, y), np.broadcast_arrays(x, y)))
    assert np.array_equal(upright.gaps(), general.gaps())
    assert np.allclose(upright.values[~upright.gaps()], general.values[~general.gaps()], atol=1e-6)


def test_a_memory_mask_reads_back_at_any_step():
    codes, whole, held = (
        (noise(600, 900) * 4).astype(np.uint8),
        Window(0, 0, 900, 600),
        MemoryMask(),
    )
    for piece in split_window(whole, 400, 400):
        held.add(piece, codes[piece.within(whole)])
    assert np.array_equal(held.read(Window(270, 390, 300, 20)), codes[390:410, 270:570])
    for step in (3, 300):
        wanted = codes[step // 2 :: step, step // 2 :: step]
        assert np.array_equal(held.read(whole._replace(step=step)), wanted)


def test_a_memory_mask_gives_back_plain_and_mixed_pieces():
    codes = np.zeros((600, 700), np.uint8)
    codes[:280, 280:560], codes[300::7, ::3] = 255, 2
    held = MemoryMask()
    held.add(Window(0, 0, 700, 600), codes)
    assert np.array_equal(held.read(Window(250, 100, 400, 450)), codes[100:550, 250:650])


@pytest.mark.parametrize("step", [1, 11, 255, 256, 300])
def test_flags_are_counted_in_cells_of_any_size(step):
    counts = sum_cells(np.ones((step, step + 1), bool), step)
    assert counts[0, 0] == step**2
    assert counts.sum() == step * (step + 1)
