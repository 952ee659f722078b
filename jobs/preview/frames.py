"""What the dialog asks of the preview, and what it gets back."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from ...core.arrays.band import Array, Band, Pixels
from ...core.base.errors import UncloudedError
from ...core.base.settings import Settings
from ...core.masks.codes import Cover
from ...rasters.grids.grid import Grid
from ...rasters.grids.polygons import Polygons
from ...rasters.sources.image import Image
from .display import Display
from .inspection import Inspection
from .objects import Patch
from .restoration import Restoring


@dataclass(frozen=True)
class Request:
    """What the dialog wants previewed: an image, a method and a map view."""

    image: Image
    settings: Settings | Image  # a method's, or a mask that exists
    view: Grid
    crs: str = ""  # where the map takes the image to be, which the user can override
    composite: bool = False
    restoring: Restoring | None = None
    show_restored: bool = False
    point: tuple[float, float] | None = None  # to inspect, in `crs`
    edits: Polygons | None = None
    display: Display | None = None  # of the restored image
    show_replaced: bool = False  # in place of the restored image

    @property
    def subject(self) -> object:
        """What the request is about. An answer for another subject is of no use at all."""
        return self.image, self.view.crs, type(self.settings)


@dataclass
class Frame:
    """One answer of the preview: the picture of a map view, and the figures that go with it."""

    view: Grid
    units: dict[str, str]  # by role
    warnings: list[str]
    is_draft: bool = False
    is_sketch: bool = False  # a draft by a quicker method, whose figures mean little
    problem: UncloudedError | None = None  # one that leaves the mask standing
    picture: Array | None = None  # 0xAARRGGBB for each pixel of the view
    is_mask: bool = True
    cover: Cover | None = None
    replaced: float | None = None  # percent of the view
    corrected: float = 0  # likewise, for haze that is taken out
    cleared: float = 0  # and for what the mask flags but the other dates show to be ground
    patch: Patch | None = None
    tally: Array | None = None
    # A thinned-out sample of the view, for histograms.
    bands: Mapping[str, Band] = field(default_factory=dict)
    composite: Pixels | None = None
    restoration_note: str = ""
    alphas: Sequence[float] = ()
    inspection: Inspection | None = None
