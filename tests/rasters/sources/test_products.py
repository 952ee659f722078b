"""Real products, against their own metadata read by other means."""

import math
import re
import shutil
import tarfile
import zipfile
from pathlib import Path

import numpy as np
import pytest
from files import info, names, read, read_roles, write
from qgis.core import QgsProcessingException

from unclouded.core.masks import schemes as quality
from unclouded.rasters.formats import bundle


@pytest.fixture
def find(data):
    return lambda pattern: next(
        p for f in ("products", "modis-other") for p in (data / f).glob(pattern)
    )


def item(text_file, key):
    return float(re.search(rf'{key}"?\s*[=>]\s*(\S+?)[\s<]', text_file.read_text()).group(1))


def copy_folder(source, target):
    shutil.copytree(source, target, copy_function=shutil.copyfile)
    for folder in (target, *target.rglob("*/")):
        folder.chmod(0o755)
    return target


@pytest.mark.parametrize(
    ("scene", "red", "thermal", "key"),
    [
        ("LC08_L1GT*", "B4.TIF", "B10.TIF", "10"),
        ("LC08_L1TP*", "B4.TIF", "B10.TIF", "10"),
        ("LE07*", "b3.tif", "b61.tif", "6_VCID_1"),
        ("LT05*", "B3.TIF", "B6.TIF", "6"),
    ],
)
def test_landsat_level_1(run, find, tmp_path, scene, red, thermal, key):
    folder = product = find(scene)
    if product.is_file():
        shutil.unpack_archive(product, folder := tmp_path / "unpacked")
    mtl, output = next(folder.glob("*MTL.txt")), run("import", INPUT=product)["OUTPUT"]
    bands, counts = read_roles(output), read(next(folder.glob(f"*_{red}")))
    gain, bias = (item(mtl, f"REFLECTANCE_{part}_BAND_{red[1]}") for part in ("MULT", "ADD"))
    elevation = item(mtl, "SUN_ELEVATION")
    expected = np.where(counts, (counts * gain + bias) / math.sin(math.radians(elevation)), np.nan)
    np.testing.assert_allclose(bands["red"], expected, atol=1e-6)
    counts = read(next(folder.glob(f"*_{thermal}")))
    gain, bias = (item(mtl, f"RADIANCE_{part}_BAND_{key}") for part in ("MULT", "ADD"))
    k1, k2 = (item(mtl, f"K{n}_CONSTANT_BAND_{key}") for n in (1, 2))
    kelvin = k2 / np.log(k1 / (counts[counts > 1] * gain + bias) + 1)
    np.testing.assert_allclose(bands["lwir11"][counts > 1], kelvin, atol=0.02)
    assert float(info(output)["metadata"][""]["SUN_ELEVATION"]) == pytest.approx(elevation)


def test_landsat_level_2_does_not_take_the_level_1_scale(run, find):
    bands = read_roles(run("import", INPUT=find("LC08_L2SP*"))["OUTPUT"])
    for role, name, gain, bias in (
        ("red", "SR_B4", 2.75e-5, -0.2),
        ("lwir11", "ST_B10", 0.00341802, 149),
    ):
        counts = read(find(f"LC08_L2SP*/*{name}.TIF"))
        np.testing.assert_allclose(
            bands[role], np.where(counts, counts * gain + bias, np.nan), atol=1e-4
        )


@pytest.mark.parametrize("old_names", [False, True])
def test_landsat_before_the_collections(run, find, tmp_path, old_names):
    folder = copy_folder(find("LT5*"), tmp_path / "scene")
    mtl, counts = next(folder.glob("*MTL.txt")), read(next(folder.glob("*B3.TIF"))).astype(float)
    high, low = (item(mtl, f"RADIANCE_{end}_BAND_3") for end in ("MAXIMUM", "MINIMUM"))
    if old_names:
        text = (
            mtl.read_text()
            .replace("DATE_ACQUIRED", "ACQUISITION_DATE")
            .replace("LANDSAT_5", "Landsat5")
        )
        for new, old in (("RADIANCE_M(..)IMUM", r"LM\1"), ("QUANTIZE_CAL_M(..)", r"QCALM\1")):
            text = re.sub(f"{new}_BAND_", f"{old}_BAND", text)
        mtl.write_text(re.sub(r".*RADIANCE_(MULT|ADD).*\n", "", text))
        for band in list(folder.glob("*.TIF")):
            band.rename(band.with_stem(band.stem + "0"))
    bands = read_roles(run("import", INPUT=folder)["OUTPUT"])
    radiance = low + (counts - 1) * (high - low) / 254
    # 1.0130 AU on 14 August, and 1536 W / (m² µm) of sunlight in band 3.
    expected = math.pi * radiance * 1.0130**2 / 1536 / math.sin(math.radians(49.75588889))
    np.testing.assert_allclose(bands["red"], expected, rtol=1e-3)
    assert 293 < np.median(bands["lwir11"]) < 299


def test_landsat_collection_1_surface_reflectance(run, find, tmp_path):
    shutil.copy(find("LC08_L1TP*/*MTL.txt"), tmp_path / "scene_MTL.txt")
    write(tmp_path / "scene_sr_band4.tif", np.array([[1234, -9999]], np.int16))
    red = read_roles(run("import", INPUT=tmp_path / "scene_sr_band4.tif")["OUTPUT"])["red"]
    np.testing.assert_allclose(red, [[0.1234, np.nan]])


def test_every_way_in_to_a_landsat_scene(run, find, tmp_path):
    source = find("LC08_L1GT*")
    ways = [next(source.glob(f"*{end}")) for end in ("MTL.txt", "MTL.xml", "MTL.json", "B7.TIF")]
    ways += [shutil.make_archive(tmp_path / "a", kind, source) for kind in ("tar", "gztar", "zip")]
    ways.append(folder := copy_folder(source, tmp_path / 'l\'été "云" x'))
    for file in list(folder.iterdir()):
        file.rename(file.with_name(file.name.swapcase()))
    expected = read(run("import", INPUT=source)["OUTPUT"])
    for way in ways:
        np.testing.assert_array_equal(read(run("import", INPUT=way)["OUTPUT"]), expected)
    next(folder.glob("*b6.tif")).unlink()
    assert "missing and left out: 6" in run("import", INPUT=folder)["log"]


@pytest.mark.parametrize(
    ("scene", "band", "offset"), [("S2B*", "*B04.jp2", -1000), ("S2A*SAFE", "*B04_60m.jp2", -1000)]
)
def test_sentinel_2(run, find, scene, band, offset):
    safe = find(scene)
    file = next(safe.glob(f"GRANULE/*/IMG_DATA/**/{band}"))
    output = run("import", INPUT=next(safe.glob("MTD_MSI*")))["OUTPUT"]
    expected = np.where(read(file), (read(file).astype(float) + offset) / 10000, np.nan)
    np.testing.assert_allclose(read_roles(output)["red"], expected, atol=1e-6)
    zenith = re.search(
        r"<Mean_Sun_Angle>\s*<[^>]*>([\d.]+)", next(safe.rglob("MTD_TL.xml")).read_text()
    )
    assert float(info(output)["metadata"][""]["SUN_ELEVATION"]) == pytest.approx(
        90 - float(zenith[1])
    )


def test_sentinel_2_zip_from_before_the_offset(run, find):
    archive = find("S2A*zip")
    member = next(name for name in zipfile.ZipFile(archive).namelist() if name.endswith("_B04.jp2"))
    counts, output = read(f"/vsizip/{archive}/{member}"), run("import", INPUT=archive)["OUTPUT"]
    np.testing.assert_allclose(
        read_roles(output)["red"], np.where(counts, counts / 1e4, np.nan), atol=1e-6
    )
    assert len(names(output)) == 13


@pytest.mark.parametrize("size", [10, 20, 60])
def test_sentinel_2_resolutions(run, find, size):
    output = run("import", INPUT=find("S2B*/GRANULE/*/IMG_DATA/*B11.jp2"), RESOLUTION=size)[
        "OUTPUT"
    ]
    assert info(output)["geoTransform"][1] == size
    counts = read(find("S2B*/GRANULE/*/IMG_DATA/*B04.jp2"))
    assert read_roles(output)["red"].mean() == pytest.approx(counts.mean() / 1e4 - 0.1, abs=1e-5)


def test_sentinel_2_with_saturation_and_no_sun(run, find, tmp_path):
    safe = Path(shutil.copytree(find("S2B*"), tmp_path / "a.SAFE", copy_function=shutil.copyfile))
    tile, red = next(safe.rglob("MTD_TL.xml")), next(safe.rglob("IMG_DATA/*B04.jp2"))
    tile.write_text(
        re.sub(r"(<Mean_Sun_Angle>\s*<[^>]*>|<VALUES>)[\d.]+", r"\1NaN", tile.read_text())
    )
    transform = info(red)["geoTransform"]
    write(red, np.full(read(red).shape, 65535, np.uint16), transform=transform, epsg=32631)
    assert np.allclose(read_roles(run("import", INPUT=safe)["OUTPUT"])["red"], 1.3)


def test_sentinel_2_level_1_s_own_mask(run, find, tmp_path):
    alone = shutil.copy(find("S2B*/GRANULE/*/QI_DATA/MSK_CLASSI_B00.jp2"), tmp_path)
    cloud = read(alone)[:2].any(axis=0)
    assert np.array_equal(read(run("decodeqa", INPUT=alone)["OUTPUT"]) == 1, cloud)
    # The product's bands are cut down to one corner.
    assert run("decodeqa", INPUT=find("S2B*"))["CLOUD_PERCENT"] == 100 * cloud[0, 0]


def test_a_thermal_band_with_no_gain_is_left_out(run, find, tmp_path):
    folder = Path(
        shutil.copytree(find("LC08_L1TP*"), tmp_path / "a", copy_function=shutil.copyfile)
    )
    mtl = next(folder.glob("*MTL.txt"))
    mtl.write_text(
        re.sub(r"(RADIANCE_(MULT|MAXIMUM|MINIMUM)_BAND_1[01] = )\S+", r"\g<1>0.0", mtl.read_text())
    )
    result = run("import", INPUT=folder)
    assert "gain of zero" in result["log"]
    assert list(read_roles(result["OUTPUT"]))[-1] == "swir22"


def test_level_2_has_no_cirrus_band(run, find):
    image = run("import", INPUT=find("LC08_L2SP*"))["OUTPUT"]
    with pytest.raises(
        QgsProcessingException, match=r"no “cirrus” band.*Detect clouds automatically"
    ):
        run("multiband", INPUT=image)


@pytest.mark.parametrize(
    ("scene", "band", "is_cloud"),
    [
        ("LC08_L1GT*", "*QA_PIXEL.TIF", lambda qa: qa & 12 > 0),
        ("LC08_L2SP*", "*QA_PIXEL.TIF", lambda qa: qa & 12 > 0),
        ("LC08_L1TP*", "*BQA.TIF", lambda qa: (qa & 16 > 0) | (qa >> 11 == 3)),
        ("LE07*", "*_bqa.tif", lambda qa: qa & 16 > 0),
        ("LE07*", "*_pixel_qa.tif", lambda qa: qa & 32 > 0),
        ("S2A*SAFE", "*SCL_60m.jp2", lambda scl: np.isin(scl, (8, 9, 10))),
    ],
)
def test_quality_bands(run, find, tmp_path, scene, band, is_cloud):
    file = next(find(scene).rglob(band))
    for path in (file, shutil.copy(file, tmp_path)):
        mask = read(run("decodeqa", INPUT=path)["OUTPUT"])
        assert np.array_equal(mask == 1, is_cloud(read(file)))
        assert np.array_equal(mask == 255, read(file) <= 1)


@pytest.mark.parametrize(
    ("scheme", "values"),
    [
        (quality.QA_PIXEL, [21824, 22280, 23888, 30048, 1]),
        (quality.BQA, [2720, 2800, 2976, 3744, 1]),
        (quality.PIXEL_QA, [322, 480, 328, 336, 1]),
        (quality.STATE_1KM, [8, 1025, 12, 4104, 65535]),
        (quality.SCL, [4, 9, 3, 11, np.nan]),
    ],
)
def test_each_class_of_each_scheme(scheme, values):
    assert scheme.decode(np.array(values)).tolist() == [0, 1, 2, 3, 255]


@pytest.mark.parametrize("scene", ["LC08_L1TP*", "MOD09GA*", "S2A*SAFE"])
def test_image_and_mask_share_any_grid(run, find, scene):
    grid = {"CRS": "EPSG:3031" if "MOD" in scene else "EPSG:4326", "RESOLUTION": 4000}
    image, mask = (
        run(name, INPUT=find(scene), **grid)["OUTPUT"] for name in ("import", "decodeqa")
    )
    assert info(image)["geoTransform"] == info(mask)["geoTransform"]
    assert np.mean(np.isnan(read(image)[0]) != (read(mask) == 255)) < 0.03


@pytest.mark.parametrize(
    ("name", "algorithm", "message"),
    [
        ("MOD05*", "import", "is a MOD05_L2 file, which holds no imagery"),
        ("MOD05*", "decodeqa", "MOD05_L2 file in which no pixel is determined"),
        ("MYD35*", "import", "is a MYD35_L2 file, which holds no imagery"),
        ("*.npz", "import", "geolocation_1km.npz” holds no Landsat MTL"),
        ("S2A*zip", "decodeqa", "no quality band"),
        ("../rome/2018-02-10.tif", "import", "is a plain raster"),
        ("../README.md", "import", "is not a MODIS, VIIRS, Landsat, Sentinel-2 or Gaofen product"),
        (".", "import", "several scenes"),
    ],
)
def test_products_of_the_wrong_kind(run, find, name, algorithm, message):
    path = find("LT5*").parent if name == "." else find(name)
    with pytest.raises(QgsProcessingException, match=message):
        run(algorithm, INPUT=path)


@pytest.mark.parametrize(
    "name", ["LT05*", "S2A*zip", "MOD09GA*", "LE07*/*MTL.txt", "LE07*/*b3.tif"]
)
def test_truncated_downloads(run, find, tmp_path, name):
    source = find(name)
    if "/" in name:
        copy_folder(source.parent, tmp_path / "scene")
    (tmp_path / "scene").mkdir(exist_ok=True)
    (tmp_path / "scene" / source.name).write_bytes(
        source.read_bytes()[: source.stat().st_size * 2 // 3]
    )
    with pytest.raises(QgsProcessingException, match=r"download (or export )?it again"):
        run("import", INPUT=tmp_path / "scene" / source.name)


def test_size_limits(run, find, tmp_path):
    with pytest.raises(QgsProcessingException, match="past the limit of 2,000,000,000"):
        run("import", INPUT=find("LC08_L1TP*"), RESOLUTION=1)
    member = tarfile.TarInfo("scene_B1.TIF")
    member.size = bundle.MAX_UNPACKED_BYTES + 1
    (tmp_path / "huge.tar").write_bytes(member.tobuf(tarfile.GNU_FORMAT))
    with pytest.raises(QgsProcessingException, match="limit of 20 GB"):
        run("import", INPUT=tmp_path / "huge.tar")
