"""Images that come as one layer for each band."""

import shutil

import numpy as np
import pytest
from datasets import rome
from driving import add_layer, press_run, work_on
from files import names, read
from osgeo import gdal

BANDS = {"coastal": 1, "blue": 2, "green": 3, "red": 4, "nir": 8, "swir16": 12}


@pytest.fixture
def split(data, tmp_path):
    """Gives a date's bands as files by role, and as one stack."""

    def write(date):
        paths = {role: str(tmp_path / f"{date}_{role}.tif") for role in (*BANDS, "stack")}
        for role, path in paths.items():
            numbers = [BANDS[role]] if role in BANDS else list(BANDS.values())
            gdal.Translate(path, str(rome(date)), bandList=numbers)
        return paths, paths.pop("stack")

    return write


@pytest.mark.parametrize("algorithm", ["removeclouds", "fill", "restore"])
def test_all_are_restored_into_one_file(run, split, algorithm):
    (layers, stack), (other_layers, other) = split("07-05"), split("07-20")
    given = {} if algorithm == "removeclouds" else {"MASK": run("detect", INPUT=stack)["OUTPUT"]}
    whole, apart = {"REFERENCES": [other]}, {"REFERENCES": list(other_layers.values())}
    if algorithm == "restore":
        whole = apart = {"REFERENCE": other}
    picks = {f"{role.upper()}_LAYER": path for role, path in layers.items() if role != "red"}
    joined = run(algorithm, INPUT=layers["red"], **picks, **given, **apart)["OUTPUT"]
    assert [name.split()[0] for name in names(joined)] == list(BANDS)
    assert np.array_equal(
        read(joined), read(run(algorithm, INPUT=stack, **given, **whole)["OUTPUT"])
    )


def test_the_dialog_restores_bands_that_its_method_does_not_use(dialog, canvas, split, tmp_path):
    (layers, _), (_, other) = split("07-05"), split("07-20")
    # Away from the others, which would otherwise be joined to it at once.
    (tmp_path / "apart").mkdir()
    work_on(dialog, canvas, shutil.move(layers.pop("red"), tmp_path / "apart"))
    for role, path in layers.items():
        dialog.image.band_layers[role].setLayer(add_layer(path, role))
    dialog.restore.reference.setLayer(add_layer(other, "clear"))
    assert press_run(dialog)["cloud-free"].bandCount() == len(BANDS)
