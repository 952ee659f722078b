"""Widening a mask to what other dates show that it missed, from file to file."""

from __future__ import annotations

from ...core.base.feedback import LOGGED, Feedback
from ...core.clouds.settings import DetectSettings
from ...core.filling.masking import widen
from ...core.masks.codes import Cover
from ...rasters.files import PathLike
from ...rasters.grids.area import Shapes
from ...rasters.grids.polygons import Polygons
from ...rasters.intake.dates import describe_references
from ...rasters.intake.shapes import read_region
from ...rasters.reading.mask_file import MaskFile
from ...rasters.reading.scene import open_scene
from ...rasters.sources.describe import describe_scene
from ...rasters.sources.image import ImageLike, Images
from ...rasters.sources.tags import record_method
from ..guard import guard_outputs
from ..masks.edits import Edits
from ..masks.margin import extend_mask
from ..masks.writing import write_mask


@guard_outputs(["output"])
def widen_mask(
    image: ImageLike,
    mask: ImageLike,
    references: Images,
    output: PathLike,
    *,
    edits: Polygons | None = None,
    register: bool = True,
    second_opinion: bool = False,
    extent: Shapes | None = None,
    clip: Shapes | None = None,
    feedback: Feedback = LOGGED,
) -> Cover:
    """Write a mask with the fringe, haze and shadow that it missed.

    Parameters
    ----------
    image : path or Image
        A raster, or a product as it was downloaded.
    mask : path or Image
        A mask in Unclouded's codes, or another tool's.
    references : path or Image, or a list of them
        Other dates of the same place.
    output : path
        Where to write the mask.
    edits : Polygons, optional
        Corrections, which overrule the mask.
    register : bool, optional
        Take out each reference's shift first.
    second_opinion : bool, optional
        Average the automatic detector with ukis-csmask's U-Net, which must be installed.
    extent, clip : Polygons, optional
        The study area. The results cover the bounds of both, and have no data outside `clip`.
    feedback : Feedback, optional

    Returns
    -------
    Cover
        The mask's shares of cloud, shadow and snow.
    """
    region = read_region(extent, clip, feedback)
    spec = describe_scene(image, feedback, region=region)
    scene = open_scene(spec, spec.area.grid)
    file = MaskFile(mask, spec.area.grid, scene, feedback)
    others = describe_references(references, (), spec, feedback)
    scenes = [open_scene(other, spec.area.grid) for other in others]
    detection = DetectSettings(second_opinion=second_opinion)
    read_given = extend_mask(file.read, scene, spec.area, detection, feedback)
    read_wider = widen(
        scene, read_given, scenes, detection, feedback.part(0, 0.85), register=register
    )
    read_mask = Edits(edits, spec.area.grid, feedback).over(read_wider)
    metadata = record_method("widenmask")
    inputs = [spec, *others, file.raster]
    return write_mask(output, read_mask, spec.area, metadata, feedback.part(0.85, 1), inputs=inputs)
