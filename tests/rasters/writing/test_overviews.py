import numpy as np
import pytest
from files import info
from osgeo import gdal

from unclouded import jobs
from unclouded.core.arrays.band import Pixels
from unclouded.rasters.grids.grid import Grid
from unclouded.rasters.writing.blocks import write_blocks
from unclouded.rasters.writing.output import Output, OutputBand

GRID = Grid(2304, 1280, (0, 10, 0, 0, 0, -10), "")
VALUES = np.random.default_rng(0).integers(0, 9, (3, 1280, 2304)).astype(np.uint16)
GAPS = np.broadcast_to(np.arange(2304) < 1100, VALUES.shape)


def write(path, nodata, size=None):
    output = Output(path, np.uint16, list(map(OutputBand, ("red", "nir", "swir16"))), nodata)

    def work(window):
        inside = window.within(GRID.whole)
        return {"a": Pixels(VALUES[inside], GAPS[inside])}

    write_blocks(GRID, {"a": output}, work, jobs.Feedback(), size=size)
    return gdal.Open(str(path))


@pytest.mark.parametrize("size", [None, (510, 333)])
def test_a_large_output_has_overviews_of_its_own_pixels(tmp_path, size):
    file = write(tmp_path / "a.tif", 99, size)
    band, expected = file.GetRasterBand(2), np.where(GAPS, 99, VALUES)[1]
    assert np.array_equal(band.ReadAsArray(), expected)
    assert band.GetOverviewCount() == 2
    for level, step in enumerate((4, 8)):
        thinned = expected[step // 2 :: step, step // 2 :: step]
        assert np.array_equal(band.GetOverview(level).ReadAsArray(), thinned)


def test_gaps_that_need_a_mask_show_in_the_overviews(tmp_path, capfd):
    file = write(tmp_path / "a.tif", None)
    for level, step in enumerate((4, 8)):
        overview, picked = file.GetRasterBand(2).GetOverview(level), np.s_[step // 2 :: step]
        assert np.array_equal(overview.GetMaskBand().ReadAsArray() == 0, GAPS[1, picked, picked])
        assert np.array_equal(overview.ReadAsArray(), (VALUES * ~GAPS)[1, picked, picked])
    # GDAL 3.6 complains of each tile if it reads such a file back on several threads.
    assert capfd.readouterr().err == ""


def test_a_name_can_ask_for_a_cloud_optimized_geotiff(tmp_path):
    file, facts = write(tmp_path / "a.cog.tif", 99), info(tmp_path / "a.cog.tif")
    assert facts["metadata"]["IMAGE_STRUCTURE"]["LAYOUT"] == "COG"
    assert [(b["description"], len(b["overviews"])) for b in facts["bands"]] == [
        ("red", 2),
        ("nir", 2),
        ("swir16", 2),
    ]
    assert np.array_equal(file.ReadAsArray(), np.where(GAPS, 99, VALUES))
    assert [path.name for path in tmp_path.iterdir()] == ["a.cog.tif"]
