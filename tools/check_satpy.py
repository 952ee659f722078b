"""Checks that satpy reads the tests' granules to the values and places that we do.

Usage: check_satpy.py PYTHON, an interpreter that has satpy.
"""

import subprocess
import sys
import tempfile
from pathlib import Path

import modis_granule as modis
import numpy as np
import viirs_granule as viirs
from osgeo import gdal

from unclouded import jobs
from unclouded.core.sensors.geolocation import to_xyz

_READ = """
import sys, numpy, satpy
reader, size, names, target, *files = sys.argv[1:]
scene = satpy.Scene(reader=reader, filenames=files)
scene.load(names.split(), resolution=int(size))
bands = [scene[name] for name in names.split()]
values = [band.values / (100 if band.units == "%" else 1) for band in bands]
numpy.savez(target, values=values, places=bands[0].area.get_lonlats())
"""


def compare(files: list[str], reader: str, size: int, places: tuple, folder: Path) -> None:
    ours, theirs = folder / "ours.tif", folder / "theirs.npz"
    described = jobs.import_product(files[0], ours, swath=True, sun_correction=False)
    codes = [text.rstrip(")").split()[-1] for text in described]
    names = [f"{code[0]}{code[1:]:0>2}" if code[0] in "MI" else code for code in codes]
    command = [sys.argv[1], "-W", "ignore", "-c", _READ, reader, str(size), " ".join(names), theirs]
    subprocess.run([*command, *files], check=True, env={})
    read = np.load(theirs)
    known = np.isfinite(read["values"])
    np.testing.assert_allclose(
        gdal.Open(str(ours)).ReadAsArray()[known], read["values"][known], 1e-4
    )
    apart = 1000 * np.linalg.norm(to_xyz(*read["places"]) - to_xyz(*places), axis=-1)
    print(
        f"{Path(files[0]).name[:8]}: {len(names)} bands agree on {known.mean():.0%} of the pixels, "
        f"which satpy has values for. Places differ by a median of {np.median(apart):.0f} m"
    )


def main(folder: Path) -> None:
    def noise(shape: tuple) -> object:
        return lambda name: np.random.default_rng(list(name.encode())).integers(2000, 30000, shape)

    ground = modis.scan_ground(122, 38, 4)
    for fineness, letter in ((2, "H"), (4, "Q")):
        (folder / letter).mkdir()
        places = modis.scan_ground(122, 38, 4, fineness=fineness)
        path = folder / letter / f"MOD02{letter}KM.A2023001.0300.061.2023001120000.hdf"
        file = modis.write_level1b(path, *ground, noise(places[0].shape), fineness=fineness)
        compare([file], "modis_l1b", 1000 // fineness, places, folder)
    for kind, size in (("MOD", 742), ("IMG", 371)):
        (folder / kind).mkdir()
        places = viirs.scan_ground(122, 38, 4, kind)
        file = viirs.write_level1b(folder / kind, kind, 4, noise(places[0].shape))
        geolocation = viirs.write_geolocation(folder / kind, kind, *places)
        compare([file, geolocation], "viirs_l1b", size, places, folder)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as temporary:
        main(Path(temporary))
