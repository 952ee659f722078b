"""The scenes that the network may learn from, with their labels.

Sets that another detector labelled (MODIS, VIIRS, `products-more` and `series`) are not among them.
"""

import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np
from datasets import CLEAR_ROME_DATES, DATA, labelled_cases, read, read_roles, rome
from scipy import ndimage

from unclouded import jobs
from unclouded.core.arrays.band import Array
from unclouded.core.clouds.settings import ROLES
from unclouded.core.masks.codes import CLEAR, CLOUD, NO_DATA, SHADOW

UNKNOWN = -1
# Model-labelled, from looking at each date.
_CLEAR_PAIRS = ("summer_101", "summer_102", "summer_135", "spring_26")
_OVERCAST_ROME = ("01-31", "04-11", "05-06", "05-21", "11-02", "11-27", "12-22")
_BROKEN_ROME = {
    "03-07": "02-10",
    "07-05": "07-20",
    "09-18": "09-28",
    "01-21": "02-10",
    "04-01": "02-10",
}
_VEILED_ROME = ("01-06", "03-22", "11-12")


class Scene(NamedTuple):
    source: str
    bands: dict[str, Array]
    cloud: Array  # 1, 0 or UNKNOWN
    shadow: Array
    pixel_size: float
    is_surface: bool

    @property
    def is_clear(self) -> bool:
        return bool((self.cloud == 0).mean() > 0.9 and not (self.cloud == 1).any())


def _load(
    source: str, path: Path, codes: Array | int, size: float, *, has_shadows: bool = True
) -> Scene:
    bands = read_roles(path, ROLES)
    codes = np.broadcast_to(codes, bands["red"].shape)
    cloud, shadow = (np.where(codes == NO_DATA, UNKNOWN, codes == code) for code in (CLOUD, SHADOW))
    if not has_shadows:
        shadow = np.where(codes == CLOUD, 0, UNKNOWN)
    is_surface = source in ("sea", "tropics", "clear-land", "alberta")
    return Scene(source, bands, cloud.astype(np.int8), shadow.astype(np.int8), size, is_surface)


def _compare(image: Path, clear: Path) -> Array:
    """What differs from the clear date. The margin around it is left unlabelled."""
    with tempfile.TemporaryDirectory() as folder:
        mask = Path(folder, "mask.tif")
        jobs.remove_clouds(image, [clear], Path(folder, "out.tif"), mask=mask)
        codes = read(mask)
    ours, theirs = (ndimage.uniform_filter(read(p) / 1e4, (1, 5, 5)) for p in (image, clear))
    ground = ~np.isin(codes, (CLOUD, SHADOW))
    usual = np.median((ours - theirs)[1][ground]) if ground.mean() > 0.05 else 0
    light = ours[7] / theirs[7]
    light /= np.median(light[ground]) if ground.mean() > 0.05 else 1
    is_snowy = np.median(theirs[1]) > 0.3
    whiter = ours[1] > 0.2 if is_snowy else ours[1] - theirs[1] - usual > 0.025
    labels = np.where(ground & (not is_snowy), CLEAR, NO_DATA).astype(np.uint8)
    labels[(codes == CLOUD) & whiter] = CLOUD
    labels[(codes == SHADOW) & (light < 0.7) & (not is_snowy)] = SHADOW
    return labels


def list_scenes() -> Iterator[Scene]:
    for source, size in (
        ("biome", 30),
        ("six-band", 30),
        ("sea", 10),
        ("tropics", 10),
        ("alberta", 30),
    ):
        for case in labelled_cases(source):
            has_shadows = source == "sea" or (case.truth == SHADOW).any() or not case.truth.any()
            scene = _load(source, case.image, case.truth, size, has_shadows=has_shadows)
            if source == "alberta":
                scene.cloud[case.truth != SHADOW] = UNKNOWN
            yield scene
    for path in sorted(DATA.glob("clear-land/*.tif")):
        yield _load("clear-land", path, CLEAR, 10)
    for date in (*CLEAR_ROME_DATES, "08-24"):
        yield _load("dates", rome(date), CLEAR, 10)
    for date in _OVERCAST_ROME:
        yield _load("dates", rome(date), CLOUD, 10)
    for date in (*_BROKEN_ROME, *_VEILED_ROME):
        yield _load(
            "dates", rome(date), _compare(rome(date), rome(_BROKEN_ROME.get(date, "02-10"))), 10
        )
    for image in sorted(DATA.glob("pairs/*_cloudy.tif")):
        clear = image.with_name(image.name.replace("_cloudy", "_clear"))
        if image.name.startswith(_CLEAR_PAIRS):
            yield _load("dates", image, _compare(image, clear), 10)
            labels = CLEAR if "spring" in image.name else _compare(clear, image)
            yield _load("dates", clear, labels, 10)
        else:
            yield _load("dates", image, np.where(read(image)[1] > 3500, CLOUD, NO_DATA), 10)
