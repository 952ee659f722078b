import numpy as np
import pytest

from unclouded import jobs
from unclouded.core.arrays.coarse import CoarseGrid
from unclouded.core.dates.first_pass import run_first_pass
from unclouded.core.masks.codes import Classes
from unclouded.rasters.reading.scene import open_scene
from unclouded.rasters.sources.describe import describe_scene


@pytest.mark.parametrize("step", [5, 11])
def test_a_rough_overview_flags_the_cells_that_a_full_one_does(data, step):
    spec = describe_scene(data / "scenes/ireland.tif")
    scene = open_scene(spec, spec.grid)
    arguments = scene, CoarseGrid(scene.site.pixels, step), jobs.DetectSettings(), None
    full, rough = (
        Classes.BOTH.select(
            run_first_pass(*arguments, jobs.Feedback(), every_pixel=each).overview.codes
        )
        for each in (True, False)
    )
    assert 0.95 < np.mean(full == rough) < 1
