"""Adding shadows to a cloud mask, from file to file."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace

from ...core.arrays.band import Array, Band
from ...core.arrays.windows import Window
from ...core.base.feedback import LOGGED, Feedback
from ...core.clouds.settings import DetectSettings
from ...core.detectors.shadows import find_shade
from ...core.masks.codes import CLOUD, NO_DATA, SNOW, Cover, compose_mask
from ...core.scenes.needs import Needs
from ...core.sensors.sun import Sun
from ...core.shadows import shade as shadows
from ...core.shadows.settings import OPTIONAL_ROLES, REQUIRED_ROLES, ShadowSettings
from ...rasters.files import PathLike
from ...rasters.grids.area import Shapes
from ...rasters.intake.shapes import read_region
from ...rasters.reading.mask_file import MaskFile
from ...rasters.reading.scene import open_scene
from ...rasters.sources.describe import describe_scene
from ...rasters.sources.image import ImageLike
from ...rasters.sources.tags import record_method
from ..guard import guard_outputs
from ..masks.margin import extend_mask
from ..masks.writing import write_mask

_MIDDLING_SUN = 40  # degrees. The elevation only sets how far to look, so this will do.


@guard_outputs(["output"])
def add_shadows(
    image: ImageLike,
    mask: ImageLike,
    output: PathLike,
    settings: ShadowSettings | None = None,
    *,
    extent: Shapes | None = None,
    clip: Shapes | None = None,
    feedback: Feedback = LOGGED,
) -> Cover:
    """Write a mask with the shadows of its clouds, in place of any that it had.

    Parameters
    ----------
    image : path or Image
        A raster, or a product as it was downloaded.
    mask : path or Image
        A mask in Unclouded's codes, or another tool's.
    output : path
        Where to write the mask.
    settings : ShadowSettings, optional
    extent, clip : Polygons, optional
        The study area. The results cover the bounds of both, and have no data outside `clip`.
    feedback : Feedback, optional

    Returns
    -------
    Cover
        The mask's shares of cloud, shadow and snow.
    """
    settings = settings or ShadowSettings()
    region = read_region(extent, clip, feedback)
    spec = describe_scene(
        image, feedback, Needs(REQUIRED_ROLES, OPTIONAL_ROLES, unnamed=["nir"]), region=region
    )
    scene = open_scene(spec, spec.area.grid)
    file = MaskFile(mask, spec.area.grid, scene, feedback)
    read_given = extend_mask(file.read, scene, spec.area, DetectSettings(), feedback)
    sun = scene.sun
    azimuth = settings.sun_azimuth if settings.sun_azimuth is not None else sun and sun.azimuth
    if azimuth is not None:
        sun = Sun(azimuth, settings.sun_elevation or (sun.elevation if sun else _MIDDLING_SUN))
    scene = replace(scene.select([*REQUIRED_ROLES, *OPTIONAL_ROLES]), sun=sun)

    def find_cloud(bands: Mapping[str, Band], window: Window) -> tuple[Array, Array]:
        codes = read_given(window)
        return codes == CLOUD, codes == NO_DATA

    shade = find_shade(scene, find_cloud, feedback.part(0, 0.4))

    def read_mask(window: Window) -> Array:
        bands, codes = scene.read(window), read_given(window)
        cloud = codes == CLOUD
        missing = (codes == NO_DATA) | (bands["nir"].gaps() & ~cloud)
        shadow = shade.find(bands, cloud, window)
        return compose_mask(cloud, shadow=shadow, snow=codes == SNOW, missing=missing)

    metadata = record_method("shadows", settings)
    options = {"inputs": [spec, file.raster], "overlap": shadows.REACH}
    return write_mask(output, read_mask, spec.area, metadata, feedback.part(0.4, 1), **options)
