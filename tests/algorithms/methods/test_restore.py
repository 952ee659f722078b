import numpy as np
import pytest
from files import UTM, info, names, read, read_valid, write, write_mask
from osgeo import gdal
from qgis.core import QgsProcessingException


@pytest.fixture
def row(tmp_path):
    return {
        "INPUT": write(tmp_path / "a.tif", np.array([[70, 250, 9, 140, 33]], np.uint8), ["nir"]),
        "MASK": write_mask(tmp_path / "m.tif", [[0, 1, 2, 3, 255]]),
        "REFERENCE": write(tmp_path / "b.tif", np.array([[100, 151, 80, 200, 9]], np.uint8)),
    }


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ({}, [70, 106, 56, 140, 33]),
        ({"ALPHA": 1}, [70, 151, 80, 140, 33]),
        ({"ALPHA": 1, "REPLACE": 1}, [70, 151, 9, 140, 33]),
        ({"ALPHA": 1, "REPLACE": 2}, [70, 250, 80, 140, 33]),
        ({"ALPHA": 2}, [70, 255, 160, 140, 33]),
    ],
)
def test_equations(run, row, options, expected):
    result = run("restore", **row, **options)
    assert read(result["OUTPUT"]).tolist() == [expected]
    assert result["ALPHA_USED"] == pytest.approx(options.get("ALPHA", 0.7))


def test_a_gap_in_the_reference_is_no_data_and_counted(run, row, tmp_path):
    reference = write(tmp_path / "c.tif", np.array([[100, 7, 80, 200, 9]], np.uint8), nodata=7)
    result = run("restore", **{**row, "REFERENCE": reference})
    assert read_valid(result["OUTPUT"]).tolist() == [[True, False, True, True, True]]
    assert "1 pixels are no data" in result["log"]


def test_a_restored_value_never_becomes_the_no_data_value(run, row, tmp_path):
    image = write(tmp_path / "c.tif", read(row["INPUT"]), nodata=255)
    assert read(run("restore", **{**row, "INPUT": image}, ALPHA=2)["OUTPUT"])[0, 1] == 254


def test_no_clear_pixel_asks_for_alpha(run, row, tmp_path):
    with pytest.raises(QgsProcessingException, match="set α yourself"):
        run("restore", **{**row, "MASK": write_mask(tmp_path / "all.tif", [[1] * 5])})


def test_reference_with_another_crs_order_and_unit(run, tmp_path):
    y, x = np.mgrid[:80, :90]
    ground = np.array([1000 + 20 * x, 4000 - 30 * y], np.uint16)
    mask = ((x - 40) ** 2 + (y - 40) ** 2 < 300).astype(np.uint8)
    image = write(
        tmp_path / "a.tif", np.where(mask, 9000, ground).astype(np.uint16), ["red", "nir"]
    )
    other = write(tmp_path / "b.tif", ground[::-1] / 8000, ["NIR", "Red"], nodata=-1)
    gdal.Warp(str(tmp_path / "c.tif"), other, dstSRS="EPSG:4326", resampleAlg="bilinear", width=300)
    output = run(
        "restore",
        INPUT=image,
        MASK=write_mask(tmp_path / "m.tif", mask),
        REFERENCE=tmp_path / "c.tif",
    )["OUTPUT"]
    assert np.abs(read(output).astype(int) - ground).max() <= 6
    assert np.array_equal(read(output)[:, mask == 0], ground[:, mask == 0])
    assert (names(output), info(output)["bands"][0]["type"]) == (["red", "nir"], "UInt16")


@pytest.mark.parametrize(
    ("reference", "message"),
    [
        ({"names": ["red"]}, "no band to match"),
        ({"transform": (0, *UTM[1:])}, "does not overlap"),
    ],
)
def test_unfit_references(run, row, tmp_path, reference, message):
    with pytest.raises(QgsProcessingException, match=message):
        run(
            "restore",
            **{**row, "REFERENCE": write(tmp_path / "c.tif", np.ones((1, 5)), **reference)},
        )


def test_an_image_is_not_taken_for_a_mask(run, row):
    with pytest.raises(QgsProcessingException, match="not a mask"):
        run("restore", **{**row, "MASK": row["INPUT"]})


def test_apply_mask(run, row):
    output = run("applymask", MASKED_VALUE=0, INPUT=row["INPUT"], MASK=row["MASK"])["OUTPUT"]
    assert read(output)[0, :4].tolist() == [70, 0, 0, 140]
    assert read_valid(output).tolist() == [[True, True, True, True, False]]


def test_real_landsat_pair(run, data):
    july, november = data / "etm-pair/july_dn.tif", data / "etm-pair/nov_dn.tif"
    mask = run("threshold", INPUT=july, CLOUD_THRESHOLD=0.55, SHADOW_THRESHOLD=0.22)["OUTPUT"]
    restored = read(run("restore", INPUT=july, MASK=mask, REFERENCE=november)["OUTPUT"])
    clear = read(mask) == 0
    alpha = read(july)[3][clear].mean() / read(november)[3][clear].mean()
    assert np.array_equal(restored[:, clear], read(july)[:, clear])
    assert np.array_equal(
        restored[3][~clear], np.rint(read(november)[3][~clear] * alpha).clip(0, 255)
    )
