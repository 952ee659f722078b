import filling
import numpy as np
import pytest
from driving import add_layer, picture_of, press_run, settle, work_on
from files import UTM, info, names, read, read_valid, write, write_mask
from osgeo import gdal
from qgis.core import QgsProcessingException

from unclouded import jobs
from unclouded.core.filling import filler
from unclouded.rasters.formats.raster import Raster

SEEN = filling.SCORED_BANDS


@pytest.fixture
def trial(data, tmp_path):
    """Rome on 20 July, with holes cut into it."""
    return next(filling.cut_holes("07-20", tmp_path))


@pytest.fixture
def june(data):
    return data / "rome/2018-06-10.tif"


def fill(run, trial, references, **more):
    result = run("fill", INPUT=trial.image, MASK=trial.mask, REFERENCES=references, **more)
    return read(result["OUTPUT"]) / 1e4, result


def altered(path, target, change):
    values = read(path)
    change(values)
    return filling.write_like(path, values, target)


def test_scores_on_real_imagery(data, tmp_path):
    scores = filling.score_pairs(tmp_path)
    assert scores["Fill over α"] <= 0.60
    assert scores["Fill over α, worst case"] < 1
    assert scores["Edge step over the true one, fill, least"] > 0.9
    assert scores["Edge step over the true one, fill, greatest"] < 1.1
    assert 0.8 < scores["Expected error over the real one"] < 1.25


def test_three_references_beat_the_best_one(trial):
    dates = ["06-10", "09-28", "05-31"]
    assert trial.error(trial.fill(dates)[0]) < min(trial.error(trial.fill([d])[0]) for d in dates)


def test_eight_cloudy_references_do_not_spoil_four_clear_ones(trial):
    clear = [date for date in filling.CLEAR_ROME_DATES if date != "07-20"]
    assert trial.error(trial.fill([*clear, *filling.CLOUDY_DATES])[0]) <= trial.error(
        trial.fill(clear)[0]
    )


def test_clear_pixels_type_and_names_are_kept(run, trial, june, tmp_path):
    filled, result = fill(run, trial, [june], SOURCE=tmp_path / "s.tif")
    assert np.array_equal(filled[:, ~trial.holes], trial.truth[:, ~trial.holes])
    assert info(result["OUTPUT"])["bands"][0]["type"] == "UInt16"
    assert names(result["OUTPUT"]) == names(june)
    assert np.array_equal(read(result["SOURCE"]), trial.holes)
    assert "Expected error" in result["log"]


def test_cloud_in_a_reference_is_never_pasted(run, trial, june, data, tmp_path):
    cloudy = data / "rome/2018-07-05.tif"
    _, result = fill(run, trial, [cloudy], SOURCE=tmp_path / "s.tif")
    bright = (read(cloudy)[1] > 2500) & trial.holes
    assert bright.sum() > 500
    assert (read(result["SOURCE"])[bright] == 255).all()
    assert not read_valid(result["OUTPUT"])[bright].any()
    assert result["UNFILLED_PIXELS"] == (read(result["SOURCE"]) == 255).sum()
    both, result = fill(run, trial, [cloudy, june], SOURCE=tmp_path / "s.tif")
    assert (read(result["SOURCE"])[bright] == 2).all()
    assert trial.error(both) < trial.error(fill(run, trial, [june])[0])


def test_reference_masks_and_interpolation(run, trial, june, tmp_path):
    hidden = np.zeros(trial.holes.shape, np.uint8)
    hidden[:90] = 1
    mask = filling.write_like(june, hidden[None], tmp_path / "r.tif")
    options = {"REFERENCE_MASKS": [mask], "SOURCE": tmp_path / "s.tif", "INTERPOLATE": True}
    # Lining the reference up would move its mask with it.
    filled, result = fill(run, trial, [june], **options, REGISTER=False)
    assert np.array_equal(read(result["SOURCE"]) == 254, trial.holes & (hidden == 1))
    assert trial.error(filled) < 0.035
    with pytest.raises(QgsProcessingException, match="1 masks for 2 dates"):
        fill(run, trial, [june, june], REFERENCE_MASKS=[mask])


def test_a_reference_from_another_sensor_and_crs(run, trial, june, tmp_path):
    gdal.Translate(str(tmp_path / "four.tif"), str(june), bandList=[8, 4, 3, 2])
    gdal.Warp(
        str(tmp_path / "utm.tif"), str(tmp_path / "four.tif"), dstSRS="EPSG:32633", xRes=30, yRes=30
    )
    filled, _ = fill(run, trial, [tmp_path / "utm.tif"], INTERPOLATE=True)
    assert trial.error(filled) < 1.3 * trial.error(fill(run, trial, [june])[0])


def test_missed_cloud_and_outliers_do_not_make_it_run_wild(run, trial, june, tmp_path):
    clean = trial.error(fill(run, trial, [june])[0])
    random = np.random.default_rng(0)
    rim = np.roll(trial.holes, 3, axis=1) & ~trial.holes

    def spoil(values):
        values[:, random.random(rim.shape) < 0.002] = 60_000

    def add_cloud(values):
        values[:, rim] = 7000
        spoil(values)

    spoilt = trial._replace(image=altered(trial.image, tmp_path / "a.tif", add_cloud))
    filled, _ = fill(
        run, spoilt, [altered(june, tmp_path / "b.tif", spoil)], SCREEN_REFERENCES=False
    )
    assert trial.error(filled) < 1.3 * clean
    assert filled[SEEN][:, trial.holes].max() < 0.8


@pytest.mark.parametrize(("clear", "message"), [(100, "scaled by α"), (0, "is copied")])
def test_too_little_clear_ground(run, trial, june, tmp_path, clear, message):
    holes = np.ones((1, 256, 256), np.uint8)
    holes[0, -1, :clear] = 0
    filling.write_like(june, holes, trial.mask)
    filled, result = fill(run, trial, [june])
    assert message in result["log"]
    assert trial.error(filled) < 0.05


def test_block_edges_do_not_show(data, tmp_path, monkeypatch):
    def mosaic(values):
        return np.pad(values, ((0, 0), (0, 400), (0, 400)), mode="symmetric")

    image, other = (
        write(tmp_path / f"{date}.tif", mosaic(read(filling.rome(date))[SEEN]))
        for date in ("07-20", "06-10")
    )
    holes = np.hypot(*np.mgrid[-300:356, -330:326]) < 250
    mask, unscreened = (
        write_mask(tmp_path / "m.tif", holes),
        jobs.FillSettings(screen_references=False),
    )
    results = []
    for size in (1024, 128):
        monkeypatch.setattr(filler, "BLOCK_SIZE", size)
        jobs.fill_image(image, mask, [other], tmp_path / "out.tif", unscreened)
        results.append(read(tmp_path / "out.tif").astype(int))
    # In ten-thousandths of reflectance, where neighbours differ by about a hundred.
    assert np.abs(results[0] - results[1]).max() <= 3


@pytest.mark.parametrize(
    ("date", "other"), [("07-05", "07-20"), ("09-18", "09-28"), ("03-07", "02-10")]
)
def test_removing_real_cloud(run, data, tmp_path, date, other):
    image, reference = filling.rome(date), filling.rome(other)
    result = run("removeclouds", INPUT=image, REFERENCES=[reference], MASK=tmp_path / "m.tif")
    clear, restored = read(result["MASK"]) == 0, read(result["OUTPUT"])
    assert np.array_equal(restored[:, clear], read(image)[:, clear])
    assert np.corrcoef(restored[7].ravel(), read(reference)[7].ravel())[0, 1] > 0.7
    assert run("detect", INPUT=result["OUTPUT"])["CLOUD_PERCENT"] < 1


def test_the_dialog_previews_and_removes(dialog, canvas, data, tmp_path):
    july, november = (
        gdal.Translate(str(tmp_path / n), str(data / "etm-pair" / n)).GetDescription()
        for n in ("july_dn.tif", "nov_dn.tif")
    )
    work_on(dialog, canvas, july)
    dialog.restore.reference.setLayer(add_layer(november, "november"))
    dialog.steps_box.setCurrentWidget(dialog.restore)
    settle(dialog)
    assert "Expected error" in dialog.restore.note.text()
    assert np.mean(picture_of(dialog) == 0xFFFFFFFF) < 0.005
    dialog.detect.choose_method("threshold")
    assert set(press_run(dialog)) == {"threshold mask", "sources", "filled"}
    dialog.output.wants_masked.click()
    dialog.detect.choose_method("detect")
    layers = press_run(dialog)
    assert set(layers) == {"cloud mask", "sources", "cloud-free", "masked"}
    jobs.remove_clouds(july, [november], tmp_path / "r.tif")
    assert np.array_equal(read(layers["cloud-free"].source()), read(tmp_path / "r.tif"))


def test_a_reference_borrows_the_units_that_the_image_was_given(run, data, tmp_path):
    image, same_cloud = (
        filling.write_like(
            filling.rome("07-05"), read(filling.rome("07-05")) + 1000, tmp_path / name
        )
        for name in ("a.tif", "b.tif")
    )
    result = run("removeclouds", INPUT=image, REFERENCES=[same_cloud], OFFSET=-0.1)
    thick = read(filling.rome("07-05"))[1] > 3000
    assert not read_valid(result["OUTPUT"])[thick].any()
    assert thick.sum() <= result["UNFILLED_PIXELS"] < 3 * thick.sum()
    gdal.Translate(str(tmp_path / "c.tif"), str(same_cloud), bandList=[4, 12])
    with pytest.raises(QgsProcessingException, match="its cloud cannot be found"):
        run("removeclouds", INPUT=image, REFERENCES=[tmp_path / "c.tif"], OFFSET=-0.1)


def test_empty_bands_spoil_nothing(run, sample, tmp_path):
    cloudy, clear = read(sample.cloudy), read(sample.clear)
    cloudy[5] = clear[7] = np.nan
    image, other = (
        write(tmp_path / f"{i}.tif", v, names(sample.clear)) for i, v in enumerate((cloudy, clear))
    )
    mask = write_mask(tmp_path / "m.tif", read(sample.truth))
    result = run("fill", INPUT=image, MASK=mask, REFERENCES=[other], SCREEN_REFERENCES=False)
    assert result["EXPECTED_ERROR"] < 0.02
    assert np.isnan(read(result["OUTPUT"])).all(axis=(1, 2)).tolist() == [i == 5 for i in range(9)]
    assert result["UNFILLED_PIXELS"] == 0


def test_a_small_reference_in_a_large_image(run, june, tmp_path):
    values = np.tile(read(june)[SEEN[:2]], (1, 10, 10))
    holes = np.zeros(values.shape[1:], np.uint8)
    holes[310:330, 310:330] = 1
    corner = (UTM[0] + 290 * 30, 30, 0, UTM[3] - 290 * 30, 0, -30)
    small = write(tmp_path / "small.tif", values[:, 290:350, 290:350], transform=corner)
    image, mask = write(tmp_path / "a.tif", values), write_mask(tmp_path / "m.tif", holes)
    result = run("fill", INPUT=image, MASK=mask, REFERENCES=[small])
    assert np.abs(read(result["OUTPUT"]) - values.astype(int))[:, holes > 0].mean() < 30


@pytest.mark.parametrize("detection", [None, jobs.MultibandSettings()], ids=["automatic", "T1-T10"])
def test_each_date_is_opened_once(data, tmp_path, monkeypatch, detection):
    opened, original = [], Raster.__init__

    def count(self, path, **options):
        opened.append(path)
        original(self, path, **options)

    monkeypatch.setattr(Raster, "__init__", count)
    image, *others = (str(filling.rome(date)) for date in ("07-05", "07-20", "06-10"))
    jobs.remove_clouds(image, others, tmp_path / "out.tif", detection=detection)
    assert opened == [image, *others]
