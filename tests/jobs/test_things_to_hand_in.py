import csv
import shutil
import sys

import numpy as np
import pytest
from datasets import rome
from files import UTM, write, write_mask, write_polygons
from osgeo import ogr
from PIL import Image, ImageSequence

from unclouded import jobs


def list_polygons(path):
    file = ogr.Open(str(path))
    return [(f["class"], f["area_km2"], f.GetGeometryRef().GetArea()) for f in file.GetLayer(0)]


@pytest.mark.parametrize("ending", ["gpkg", "shp", "geojson"])
def test_a_mask_as_polygons(run, tmp_path, ending):
    codes = np.zeros((20, 20))
    codes[2:12, 2:12], codes[5, 5], codes[15:17, :5], codes[19] = 1, 3, 2, 255
    mask, output = write_mask(tmp_path / "mask.tif", codes), tmp_path / f"a.{ending}"
    for least, expected in ((0, {"cloud": 99, "shadow": 10, "snow": 1}), (11, {"cloud": 99})):
        assert run("maskpolygons", INPUT=mask, MIN_SIZE=least, OUTPUT=output)["COUNT"] == len(
            expected
        )
        found = list_polygons(output)
        assert {name: round(area / 900) for name, _, area in found} == expected
        assert [km2 for _, km2, _ in found] == pytest.approx([a / 1e6 for *_, a in found], rel=2e-3)


def test_a_cloudless_mask_gives_an_empty_layer(tmp_path):
    assert (
        jobs.trace_mask(write_mask(tmp_path / "m.tif", np.zeros((9, 9))), tmp_path / "a.gpkg") == {}
    )
    assert list_polygons(tmp_path / "a.gpkg") == []


def read_frames(path):
    return [
        np.array(frame.convert("RGB")).astype(int)
        for frame in ImageSequence.Iterator(Image.open(path))
    ]


def test_an_animation_has_one_stretch_and_marks_estimates(run, data, tmp_path):
    (dates := tmp_path / "dates").mkdir()
    for day in ("06-10", "07-05", "07-20"):
        shutil.copy(rome(day), dates)
    shutil.copy(rome("07-20"), dates / "2018-07-25.tif")
    jobs.fill_series(dates, tmp_path / "filled")
    orange = []
    for folder in (dates, tmp_path / "filled"):
        run("animate", FOLDER=folder, SIZE=256, OUTPUT=tmp_path / "a.gif")
        frames = [frame[:256, 52:308] for frame in read_frames(tmp_path / "a.gif")]
        assert np.abs(frames[2] - frames[3]).mean() < 2
        assert 40 < frames[2].mean() < 180
        orange.append(
            [bool((np.abs(f - (255, 150, 0)).max(axis=2) < 30).sum() > 99) for f in frames]
        )
    assert orange == [[False] * 4, [False, True, False, False]]


def test_a_date_that_is_all_estimate_is_marked_all_over(data, tmp_path):
    jobs.fill_series([rome(day) for day in ("02-10", "05-06", "05-31")], tmp_path / "filled")
    log = []
    feedback = jobs.Feedback(info=log.append)
    jobs.animate_dates(tmp_path / "filled", tmp_path / "a.gif", size=512, feedback=feedback)
    orange = np.abs(read_frames(tmp_path / "a.gif")[1][:512] - (255, 150, 0)).max(axis=2) < 30
    assert orange.reshape(8, 64, 8, 64).any(axis=(1, 3)).all()
    assert not any("USE_QUALITY" in line for line in log)


def test_without_pillow_the_cure_is_named(monkeypatch, tmp_path):
    monkeypatch.setitem(sys.modules, "PIL", None)
    with pytest.raises(jobs.UncloudedError, match="python3-pil"):
        jobs.animate_dates(tmp_path, tmp_path / "a.gif")


def test_fields_get_agronomists_indices_and_hectares(tmp_path):
    bands = {"blue": 0.04, "red": 0.05, "rededge1": 0.1, "nir": 0.4, "swir16": 0.2}
    image = write(
        tmp_path / "2020-01-05.tif", [np.full((10, 10), v) for v in bands.values()], list(bands)
    )
    mask = write_mask(tmp_path / "mask.tif", np.zeros((10, 10)))
    zones = write_polygons(tmp_path / "z.json", [(UTM[0], UTM[3] - 200, UTM[0] + 100, UTM[3], "a")])
    jobs.tabulate_zones([image], zones, tmp_path / "t.csv", masks=[mask], values="evi ndre ndmi")
    (row,) = csv.DictReader((tmp_path / "t.csv").read_text("utf-8-sig").splitlines())
    found = [
        float(row[key]) for key in ("evi_mean", "ndre_mean", "ndmi_mean", "zone_ha", "clear_ha")
    ]
    assert found == pytest.approx([0.625, 0.6, 1 / 3, 2, 2], rel=1e-3)
