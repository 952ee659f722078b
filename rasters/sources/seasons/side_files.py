"""Files that lie among a season's dates and are none: quality layers, pictures and results."""

from __future__ import annotations

import os
import re
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from difflib import SequenceMatcher
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ....core.base.addresses import hide_secrets
from ....core.base.errors import UncloudedError
from ....core.base.feedback import Feedback
from ....core.base.text import tr, tr_later
from ....core.masks.schemes import find_by_name
from ....core.sensors.band_names import is_quality_name
from ....core.sensors.dates import guess_date
from ...files import short_name
from ..image import locate_source
from ..naming import name_raster_bands
from ..products.product import ProductRaster
from ..quality import find_quality_band
from ..source import Source
from ..spec import SceneSpec
from ..tags import METHOD_KEY
from .entries import Entry

_MASK_NAME = re.compile(r"[_. -](bad|truth)\.\w+$", re.IGNORECASE)
_QUALITY = tr_later("a quality layer or a mask")
_PICTURE = tr_later("a colour picture")
_ONE_BAND = tr_later("a single band")
_RESULT = tr_later("a result of Unclouded")


class _Kind(NamedTuple):
    label: str = ""  # or "" if it may be a date
    method: str = ""  # that made it, if we did


def set_aside(
    entries: Sequence[Entry], feedback: Feedback, *, keeps_results: bool, has_masks: bool
) -> tuple[list[Entry], list[str]]:
    """The entries that may be dates, and the paths of quality layers.

    Pictures, single bands or our own results are the dates if there is nothing better.
    `keeps_results` is for files that the user has listed one by one.
    """
    kinds = []
    for entry in entries:
        feedback.check_cancelled()
        kind = _classify(entry, feedback)
        kinds.append(_Kind() if keeps_results and kind.label == _RESULT else kind)
    counts = Counter(kind for kind in kinds if kind.label != _QUALITY)
    wanted = _Kind() if _Kind() in counts or not counts else counts.most_common(1)[0][0]
    if wanted.label == _ONE_BAND and not has_masks:
        message = tr(
            "The files hold one band each, and their names do not say which: end the names like "
            "_red.tif and _nir.tif, or like _B04.tif, or stack each date's bands into one file. "
            "If they hold an index such as NDVI, give a mask for each."
        )
        raise UncloudedError(message)
    for entry, kind in zip(entries, kinds):
        if kind != wanted:
            name = os.path.join(*Path(hide_secrets(entry.path)).parts[-2:])
            text = tr("“{name}” is passed over: it is {kind}.")
            feedback.info(text.format(name=name, kind=tr(kind.label)))
    dates = [entry for entry, kind in zip(entries, kinds) if kind == wanted]
    return dates, [entry.path for entry, kind in zip(entries, kinds) if kind.label == _QUALITY]


def _classify(entry: Entry, feedback: Feedback) -> _Kind:
    # A file that cannot be read is dealt with when it is described.
    with suppress(UncloudedError):
        if entry.image.bands or entry.is_product:
            return _Kind()
        raster = locate_source(entry.image).open(feedback.progress_only())
        roles = set(name_raster_bands(raster).roles)
        bands = list(raster.bands.values())
        is_named_so = is_quality_name(entry.name) or _MASK_NAME.search(entry.name)
        is_flags = all(band.dtype.itemsize == 1 for band in bands) and find_by_name(entry.name)
        if not raster.imagery or (is_named_so and not roles and (len(bands) == 1 or is_flags)):
            return _Kind(_QUALITY)
        if (method := raster.metadata.get(METHOD_KEY, "import")) != "import":
            is_map_of_sources = [band.description for band in bands] == ["source"]
            return _Kind(_QUALITY) if is_map_of_sources else _Kind(_RESULT, method)
        is_8_bit = len(bands) == 3 and all(band.dtype == np.uint8 for band in bands)
        if roles == {"red", "green", "blue"} or (is_8_bit and not roles):
            return _Kind(_PICTURE)
        if len(bands) == 1:
            return _Kind(_ONE_BAND)
    return _Kind()


def match_quality(specs: Sequence[SceneSpec], layers: Sequence[str]) -> list[Source | None]:
    """For each date, its provider's cloud mask: in a file beside it, or among its own."""
    beside: dict[int, str] = {}
    for layer in sorted(layers, key=lambda path: find_by_name(short_name(path)) is None):
        folder, name = os.path.split(hide_secrets(layer))
        day = guess_date(name) or guess_date(os.path.basename(folder))
        likeness = {
            index: SequenceMatcher(None, layer, spec.sources[0].path).ratio()
            for index, spec in enumerate(specs)
            if spec.day.isoformat() == day
        }
        if likeness and (find_by_name(name) or "mask" in name.lower()):
            beside.setdefault(max(likeness, key=likeness.__getitem__), layer)
    return [
        Source(beside[index], as_mask=True) if index in beside else _find_own(spec)
        for index, spec in enumerate(specs)
    ]


def _find_own(spec: SceneSpec) -> Source | None:
    source = spec.sources[0]
    raster = source.open()
    has_one = raster.has_quality if isinstance(raster, ProductRaster) else find_quality_band(raster)
    source.close()
    return replace(source, as_mask=True) if has_one else None
