import numpy as np
import pytest
from datasets import labelled_cases, read
from scenes import CHIP_BANDS

from unclouded.core.arrays.band import Band
from unclouded.core.clouds.limits import measure_levels
from unclouded.core.clouds.rules import weigh_evidence
from unclouded.core.dates.survey import sum_cells


@pytest.mark.parametrize(("stride", "cell"), [(2, 4), (3, 8)])
def test_some_pixels_of_a_cell_find_what_all_do(data, stride, cell):
    agreement = []
    for case in labelled_cases("biome"):
        bands = {role: Band(raw, 1e-4) for role, raw in zip(CHIP_BANDS[:7], read(case.image))}
        levels = measure_levels({role: band.values() for role, band in bands.items()})
        every, some = (weigh_evidence(bands, levels, 30, each) for each in (1, stride))
        cells = [sum_cells(found.cloud(0.5), cell) > 0 for found in (every, some)]
        agreement.append(np.mean(cells[0] == cells[1]))
    assert np.mean(agreement) > 0.97


@pytest.mark.parametrize("step", [1, 11, 255, 256, 300])
def test_flags_are_counted_in_cells_of_any_size(step):
    counts = sum_cells(np.ones((step, step + 1), bool), step)
    assert counts[0, 0] == step**2
    assert counts.sum() == step * (step + 1)
