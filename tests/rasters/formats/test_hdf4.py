import shutil
import struct
import subprocess
import zlib

import fuzz_hdf4
import numpy as np
import pytest
from modis_granule import scan_ground, write_hdf, write_level1b
from osgeo import gdal
from pyhdf.SD import SD, SDC

from unclouded.core.arrays.windows import Window, split_window
from unclouded.jobs import UncloudedError
from unclouded.rasters.formats.hdf4.file import HdfFile
from unclouded.rasters.gdal_calls import open_dataset
from unclouded.rasters.grids.grid import read_grid

VALUES = np.random.default_rng(0).integers(0, 999, (3, 70, 50)).astype(np.uint16)


def trim(attributes):
    return {k: v.rstrip("\0") if isinstance(v, str) else v for k, v in attributes.items()}


def test_every_real_file_matches_pyhdf(data, without_hdf4):
    paths = sorted(data.rglob("*.hdf"))
    assert len(paths) >= 20
    for path in map(str, paths):
        ours, theirs = HdfFile(path), SD(path)
        assert sorted(ours) == sorted(theirs.datasets())
        np.testing.assert_equal(ours.file_attributes, trim(theirs.attributes()))
        for name in ours:
            values, expected = ours.read(name), theirs.select(name).get()
            assert values.dtype == expected.dtype
            assert np.array_equal(values, expected, equal_nan=values.dtype.kind == "f"), name
            np.testing.assert_equal(ours.attributes(name), trim(theirs.select(name).attributes()))


@pytest.mark.parametrize("name", ["modis-other/MOD09GA*", "modis-more/MOD09A1*"])
def test_grids_match_the_drivers(data, name):
    path = str(next(data.glob(name)))
    for part, _ in open_dataset(path).GetSubDatasets():
        assert HdfFile(path).grid(part.rpartition(":")[2]).matches(read_grid(open_dataset(part)))


def repack(tmp_path, *options):
    plain = write_hdf(tmp_path / "plain.hdf", {"a": (VALUES, {"units": "none"})})
    path = str(tmp_path / "packed.hdf")
    subprocess.run(["hrepack", "-i", plain, "-o", path, *options], check=True)
    return path


def write_linked(path):
    """An array that grows after another was written behind it ends up in linked blocks."""
    file = SD(str(path), SDC.WRITE | SDC.CREATE)
    arrays = [file.create(name, SDC.UINT16, (0, 70, 50)) for name in "ab"]
    for plane, values in enumerate(VALUES):
        for array in arrays:
            array[plane] = values
    file.end()
    return str(path)


STORAGES = {
    "plain": repack,
    "deflated": lambda folder: repack(folder, "-t", "a:GZIP 5"),
    "chunked": lambda folder: repack(folder, "-c", "a:2x32x16"),
    "deflated chunks": lambda folder: repack(folder, "-c", "a:1x32x16", "-t", "a:GZIP 5"),
    "linked": lambda folder: write_linked(folder / "linked.hdf"),
}


@pytest.mark.parametrize("storage", STORAGES)
def test_storages_and_windows(tmp_path, without_hdf4, storage):
    file = HdfFile(shutil.copy(STORAGES[storage](tmp_path), f'{tmp_path}/海冰 "é".hdf'))
    assert np.array_equal(file.read("a"), VALUES)
    assert np.array_equal(file.read("a", 2), VALUES[2])
    assert np.array_equal(file.read_window("a", 1, Window(7, 30, 20, 9)), VALUES[1, 30:39, 7:27])
    thinned = file.read_window("a", 1, Window(6, 30, 30, 9, 3))
    assert np.array_equal(thinned, VALUES[1, 31:39:3, 7:36:3])


def test_a_stream_is_inflated_once(data, monkeypatch):
    path, streams, start = str(next(data.glob("modis-more/MOD35*"))), [], zlib.decompressobj
    monkeypatch.setattr(zlib, "decompressobj", lambda: streams.append(1) or start())
    file, expected = HdfFile(path), SD(path).select(0)[:]
    whole = Window(0, 0, *expected.shape[::-1])
    for window in reversed([*split_window(whole, 1024, 1024), Window(9, 9, 9, 9)]):
        assert np.array_equal(
            file.read_window("Cloud_Mask", 0, window), expected[window.within(whole)]
        )
    assert len(streams) == 1


def test_an_array_that_was_never_written_is_its_fill(tmp_path):
    file = SD(str(tmp_path / "a.hdf"), SDC.WRITE | SDC.CREATE)
    file.create("a", SDC.INT16, (2, 2)).setfillvalue(-5)
    file.create("b", SDC.UINT16, (1,))
    file.end()
    assert HdfFile(str(tmp_path / "a.hdf")).read("a").tolist() == [[-5, -5], [-5, -5]]
    assert HdfFile(str(tmp_path / "a.hdf")).read("b").tolist() == [32769]


@pytest.mark.parametrize("encoding", ["RLE", "HUFF 2"])
def test_other_encodings_fall_to_the_driver(tmp_path, encoding):
    assert gdal.GetDriverByName("HDF4")
    assert np.array_equal(HdfFile(repack(tmp_path, "-t", f"a:{encoding}")).read("a"), VALUES)


def test_with_no_driver_they_are_named(tmp_path, without_hdf4):
    with pytest.raises(UncloudedError, match="packed with RLE"):
        HdfFile(repack(tmp_path, "-t", "a:RLE")).read("a")


def change(path, tag, offset, layout, *values, which=1):
    with open(path, "r+b") as file:
        file.seek(fuzz_hdf4.list_targets(file.read())[tag][which][0] + offset)
        file.write(struct.pack(layout, *values))


def link_table_to_itself(path):
    data = open(path, "rb").read()  # noqa: SIM115
    targets = fuzz_hdf4.list_targets(data)
    (table,) = struct.unpack_from(">H", data, targets[0x4000 + 702][1][0] + 14)
    refs = [struct.unpack_from(">H", data, place + 2)[0] for place, _ in targets[20][::2]]
    change(path, 20, 2, ">H", table, which=2 * refs.index(table) + 1)


@pytest.mark.parametrize(
    ("storage", "spoil", "reason"),
    [
        ("plain", lambda path: change(path, 702, 8, ">i", 10**6, which=0), "ends too early"),
        ("plain", lambda path: change(path, 0, 2, ">I", 4, which=0), "loop"),
        ("linked", link_table_to_itself, "loop"),
        ("plain", lambda path: change(path, 701, 2, ">I", 1000), "more data than it holds"),
        ("deflated", lambda path: change(path, 701, 2, ">I", 10**5), "more data than it holds"),
        ("deflated", lambda path: change(path, 40, 5000, ">H", 0), "compressed data are corrupt"),
        ("chunked", lambda path: change(path, 701, 2, ">I", 1000), "structure is corrupt"),
        ("deflated", lambda path: change(path, 0x4000 + 702, 0, ">H", 2), "in other files"),
    ],
)
def test_damage_is_named(tmp_path, storage, spoil, reason):
    path = STORAGES[storage](tmp_path)
    spoil(path)
    with pytest.raises(UncloudedError, match=rf"{reason}\): download it again"):
        HdfFile(path).read("a")


def test_fuzzing(data, tmp_path, without_hdf4):
    paths = [str(next(data.glob("modis-more/MOD09A1*")))]
    paths.append(write_level1b(tmp_path / "l1b.hdf", *scan_ground(122, 38, 2), int, bands=("6",)))
    for name, write in STORAGES.items():
        (tmp_path / name).mkdir()
        paths.append(write(tmp_path / name))
    outcomes = fuzz_hdf4.fuzz(paths, 40, 1, str(tmp_path))
    assert min(outcomes["read"], outcomes["refused"]) > 50
