"""The real scenes that the network learns from, with what people and physics know of them.

The teachers label the rest. `series`, `hls` and `beaches` are never learnt from, for their licences
and so that they stay tests. Nor are MODIS strips, VIIRS and `products-more`.
"""

from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np
from atmosphere import remove_air
from datasets import CLEAR_ROME_DATES, DATA, labelled_cases, list_sea_ice, read, read_roles, rome
from scipy import ndimage

from unclouded.core.arrays.band import Array
from unclouded.core.masks.codes import CLEAR, CLOUD, NO_DATA, SHADOW, SNOW

ROLES = ("blue", "green", "red", "nir", "swir16", "swir22", "cirrus")
# Model-labelled, from looking at each scene.
_OVERCAST_ROME = ("01-31", "04-11", "05-06", "05-21", "11-02", "11-27", "12-22")
_CLEAR_PAIRS = (
    "spring_26_*_clear",
    "summer_101_p100_clear",
    "summer_102_*_clear",
    "summer_135_*",
    "summer_101_p100_cloudy",
    "summer_101_p505_cloudy",
    "summer_102_p840_cloudy",
)
# Broken cloud, with a clear date that shows its shadows.
_SHADED_ROME = {"03-07": "02-10", "07-05": "07-20", "09-18": "09-28"}
_SHADED_PAIRS = ("summer_101_p840", "summer_102_p100")
_FULL_SHADE = 0.7  # the share of a clear date's light that is left
_CLEAR_PRODUCTS = ("products/S2A_MSIL1C*.zip",)
_CLOUDY_PRODUCTS = ("landsat8-cirrus.tif", "products/LC08_L1TP*", "products/LT522*")
_SURE_CIRRUS = 0.012  # at 1.38 µm, in the moist lowland scenes that it is applied to
_THICK_CLOUD_BLUE = 0.45
_SNOWY = 0.3  # of a scene


class Scene(NamedTuple):
    source: str
    bands: dict[str, Array]  # surface reflectance, by role
    # From 0 to 1, and NaN where the teacher is to say.
    cloud: Array
    shadow: Array
    pixel_size: float
    has_snow: bool = False  # that only the short-wave infrared can tell from cloud


def _load(
    source: str, path: Path, codes: Array | int, size: float, *, is_surface: bool = False
) -> Scene:
    bands = read_roles(path, ROLES)
    codes = np.broadcast_to(codes, bands["red"].shape)
    cloud, shadow = (
        np.where(codes == NO_DATA, np.nan, codes == code).astype(np.float32)
        for code in (CLOUD, SHADOW)
    )
    return Scene(source, bands if is_surface else remove_air(bands), cloud, shadow, size)


def _add_cirrus_labels(scene: Scene) -> Scene:
    """The teacher has no such band."""
    if "cirrus" in scene.bands:
        scene.cloud[scene.bands["cirrus"] > _SURE_CIRRUS] = 1
    return scene


def _add_shadow_labels(scene: Scene, clear: Path) -> None:
    """Shade dims every band, and ground that has changed seldom does."""
    theirs = remove_air(read_roles(clear, ROLES))
    shares = []
    for role in ("red", "nir", "swir16"):
        ours, expected = (ndimage.uniform_filter(b[role], 5) + 0.01 for b in (scene.bands, theirs))
        shares.append(ours / expected)
    scene.shadow[np.max(shares, axis=0) < _FULL_SHADE] = 1


def _list_labelled() -> Iterator[Scene]:
    """Those that people labelled."""
    for source, size in (("biome", 30), ("six-band", 30), ("sea", 10), ("tropics", 10)):
        for case in labelled_cases(source):
            scene = _load(source, case.image, case.truth, size, is_surface=size == 10)
            if source != "sea" and case.truth.any() and SHADOW not in case.truth:
                scene.shadow[case.truth != CLOUD] = np.nan
            icy = scene.bands["red"] > 3 * scene.bands.get("swir16", np.inf) + 0.2
            yield scene._replace(has_snow=(icy & (case.truth == CLEAR)).mean() > _SNOWY)
    for case in labelled_cases("alberta"):
        scene = _load("alberta", case.image, case.truth, 30, is_surface=True)
        scene.cloud[case.truth != SHADOW] = np.nan
        yield scene
    for path in sorted(DATA.glob("clear-land/*.tif")):
        yield _load("clear-land", path, CLEAR, 10, is_surface=True)


def _list_dates() -> Iterator[Scene]:
    known = {rome(date): CLEAR for date in (*CLEAR_ROME_DATES, "08-24")}
    known.update({rome(date): CLOUD for date in _OVERCAST_ROME})
    for pattern in _CLEAR_PAIRS:
        known.update(dict.fromkeys(DATA.glob(f"pairs/{pattern}.tif"), CLEAR))
    references = {rome(date): rome(clear) for date, clear in _SHADED_ROME.items()}
    for name in _SHADED_PAIRS:
        references[DATA / f"pairs/{name}_cloudy.tif"] = DATA / f"pairs/{name}_clear.tif"
    for path in sorted([*DATA.glob("rome*/*.tif"), *DATA.glob("pairs/*.tif")]):
        source = "open water" if path.name.startswith("summer_135") else "dates"
        scene = _load(source, path, known.get(path, NO_DATA), 10)
        if path in references:
            _add_shadow_labels(scene, references[path])
        yield scene if path in known else _add_cirrus_labels(scene)


def _list_hard_ground() -> Iterator[Scene]:
    for truth in sorted(DATA.glob("hard-ground/*_truth-model.tif")):
        image = truth.with_name(truth.name.replace("_truth-model", ""))
        is_sahara = image.stem == "sahara"
        yield _load(
            "hard-ground", image, read(truth), 100 if is_sahara else 10, is_surface=is_sahara
        )
    for case in list_sea_ice():
        # These come from pictures, which had most of the air taken out.
        yield _load("sea-ice", case.image, case.truth, 250, is_surface=True)


def _list_products() -> Iterator[Scene]:
    ireland = _load("ireland", DATA / "scenes/ireland.tif", NO_DATA, 60, is_surface=True)
    # It has no snow in October, though the icy tops of its clouds look like some.
    ireland.cloud[ireland.bands["blue"] > _THICK_CLOUD_BLUE] = 1
    yield ireland
    for patterns, code in ((_CLEAR_PRODUCTS, CLEAR), (_CLOUDY_PRODUCTS, NO_DATA)):
        for pattern in patterns:
            scene = _load("products", next(DATA.glob(pattern)), code, 100)
            yield scene if code == CLEAR else _add_cirrus_labels(scene)


def list_scenes() -> list[Scene]:
    return [*_list_labelled(), *_list_dates(), *_list_hard_ground(), *_list_products()]


def read_snow_spectra() -> Array:
    """(pixels, 6) surface reflectance of snow and glacier ice, in the order of ROLES."""
    spectra = []
    for sensor in ("Landsat", "Sentinel-2_SR"):
        bands = read_roles(DATA / f"glacier-pixels/{sensor}.tif", ROLES)
        is_snow = read(DATA / f"glacier-pixels/{sensor}_truth.tif") == SNOW
        spectra.append(np.array([bands[role][is_snow] for role in ROLES[:6]]).T)
    joined = np.concatenate(spectra)
    return joined[np.isfinite(joined).all(axis=1) & (joined[:, 2] > 0.2)]
