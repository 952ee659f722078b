"""A VRT that stands for a product."""

import shutil

import numpy as np
import pytest
from files import names, read

from unclouded import jobs


@pytest.mark.parametrize(
    "pattern",
    [
        "products/LC08_L1TP*",
        "products/LC08_L2SP*",
        "products/LE07*",
        "products/S2A_MSIL1C*.zip",
        "products/S2A_MSIL2A*",
        "as-saved/band-folder",
    ],
)
def test_a_link_shows_and_gives_what_a_copy_does(data, tmp_path, pattern):
    product, link, copy = next(data.glob(pattern)), tmp_path / "link.vrt", tmp_path / "copy.tif"
    assert jobs.import_product(product, link) == jobs.import_product(product, copy) == names(link)
    assert link.stat().st_size < 20_000
    # GDAL enlarges the coarse bands in its own way.
    assert np.nanmedian(np.abs(read(link) - read(copy)), axis=(1, 2)).max() < 0.02
    red = next(place for place, name in enumerate(names(copy)) if name.startswith("red "))
    np.testing.assert_allclose(read(link)[red], read(copy)[red], atol=1e-4)
    for image in (link, copy):
        jobs.detect_clouds(image, image.with_suffix(".mask.tif"))
    assert np.array_equal(*(read(image.with_suffix(".mask.tif")) for image in (link, copy)))


def test_what_must_be_gridded_or_unpacked_is_not_linked(data, strip, tmp_path):
    for product in (strip("0140"), next(data.glob("products/*.tar.gz"))):
        with pytest.raises(jobs.UncloudedError, match="choose a GeoTIFF"):
            jobs.import_product(product, tmp_path / "link.vrt")


def test_a_link_whose_product_has_gone_says_so(data, tmp_path):
    product = shutil.copyfile(next(data.glob("products/*.zip")), tmp_path / "scene.zip")
    jobs.import_product(product, tmp_path / "link.vrt")
    product.unlink()
    with pytest.raises(jobs.UncloudedError, match="put the file back"):
        jobs.detect_clouds(tmp_path / "link.vrt", tmp_path / "mask.tif")
