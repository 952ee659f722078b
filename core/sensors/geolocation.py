"""Where each pixel of a swath lies. The constants and the tie points are MODIS's.

Positions are (x, y, z) in km on a sphere, which has no date line and no pole. Scans overlap,
so nothing is interpolated from one scan into the next.
"""

from __future__ import annotations

import numpy as np

from ..arrays.band import Array
from ..base.errors import UncloudedError
from ..base.lazy import interpolate
from ..base.text import tr

EARTH_RADIUS = 6371.0
SCAN_ROWS = 10
SCAN_ADVANCE = 10.0  # km along the track, give or take 5% with the satellite's height
TIE_STEP = 5
_TIE_ROWS = (2, 7)
# A run this long that is out of step with the rest is a gap in reception, not a fault.
_TRUSTED_RUN = 20


def to_xyz(longitude: Array, latitude: Array) -> Array:
    """Degrees as (x, y, z) in km, along a last axis. Fill and impossible values become NaN."""
    valid = (np.abs(longitude) <= 720) & (np.abs(latitude) <= 90)
    lon, lat = (np.radians(np.where(valid, angle, np.nan)) for angle in (longitude, latitude))
    ring = np.cos(lat)
    unit = np.stack([ring * np.cos(lon), ring * np.sin(lon), np.sin(lat)], axis=-1)
    return (EARTH_RADIUS * unit).astype(np.float32)


def to_lonlat(xyz: Array) -> tuple[Array, Array]:
    x, y, z = np.moveaxis(xyz.astype(np.float64), -1, 0)
    return np.degrees(np.arctan2(y, x)), np.degrees(np.arctan2(z, np.hypot(x, y)))


def expand_ties(ties: Array, columns: int, *, curved: bool = False) -> Array:
    """Spread a (2 × scans, tie columns, ...) grid of 5 km points over every 1 km pixel."""
    count = ties.shape[1]
    # Narrow subsets start and end on a tie point; whole granules start two pixels in.
    first = 0 if columns == TIE_STEP * (count - 1) + 1 else 2
    knots = first + TIE_STEP * np.arange(count)
    # Pixels grow towards the edge of the scan, which straight lines between ties miss.
    degree = min(3 if curved else 1, count - 1)
    spline = interpolate.make_interp_spline(knots, ties, k=degree, axis=1, check_finite=False)
    wide = spline(np.arange(columns)).astype(np.float32)
    upper, lower = wide[0::2, None], wide[1::2, None]
    along = (np.arange(SCAN_ROWS, dtype=np.float32) - _TIE_ROWS[0]) / TIE_STEP
    rows = upper + (lower - upper) * along.reshape(-1, *[1] * (wide.ndim - 1))
    return rows.reshape(-1, *wide.shape[1:])


def slide_rows(xyz: Array, points: Array) -> Array:
    """Move each row of a narrow, straight strip along itself by a number of `points`."""
    step = (xyz[:, -1:] - xyz[:, :1]) / (xyz.shape[1] - 1)
    return xyz + step * points.astype(np.float32)[:, None, None]


def mend_positions(
    xyz: Array, rows_per_scan: int, advance: float = SCAN_ADVANCE
) -> tuple[Array, int]:
    """Replace fill and corrupt positions from the scans around them.

    Returns the positions and the number of scans that were touched.
    """
    scans = xyz.reshape(-1, rows_per_scan, *xyz.shape[1:]).copy()
    good = _has_scan_shape(scans, advance)
    good &= _is_on_track(scans[:, 0], good, advance)[:, None]
    usable = good.sum(axis=0) >= min(2, len(scans))
    if usable.sum() < 2:
        raise UncloudedError(
            tr(
                "The file's latitudes and longitudes are missing or corrupt: give the granule's "
                "03 file, such as MOD03, as the geolocation, or download it again."
            )
        )
    for column in np.flatnonzero(usable & ~good.all(axis=0)):
        _fill_gaps(scans[:, :, column], good[:, column])
    if not usable.all():
        _fill_gaps(np.moveaxis(scans, 2, 0), usable)
    return scans.reshape(xyz.shape), int((~good).any(axis=1).sum())


def _has_scan_shape(scans: Array, advance: float) -> Array:
    """Per scan and column, whether the detectors lie a plausible distance apart."""
    nominal = advance / scans.shape[1]
    spacing = np.linalg.norm(np.diff(scans, axis=1), axis=-1)
    # Rows are twice as far apart at the edge as at nadir, and mountains shift them by a few km.
    return np.all((spacing > 0.4 * nominal) & (spacing < 2.2 * nominal + 8), axis=1)


def _is_on_track(positions: Array, good: Array, advance: float) -> Array:
    """Per scan, whether it lies where the scans before and after it say that it should."""
    on_track = np.zeros(len(positions), bool)
    indexes = np.flatnonzero(good.any(axis=1))
    if not indexes.size:
        return on_track

    def in_step(first: int, second: int) -> bool:
        shared = good[first] & good[second]
        if not shared.any():
            return True
        chord = np.median(
            np.linalg.norm(positions[first, shared] - positions[second, shared], axis=1)
        )
        expected = advance * abs(int(second) - int(first))
        return bool(abs(chord - expected) < 4 + 0.1 * expected)

    breaks = [i for i in range(1, len(indexes)) if not in_step(indexes[i - 1], indexes[i])]
    runs = sorted(np.split(indexes, breaks), key=len, reverse=True)
    on_track[runs[0]] = True
    for run in runs[1:]:
        kept = np.flatnonzero(on_track)
        anchor = kept[np.abs(kept - run[0]).argmin()]
        nearest = run[np.abs(run - anchor).argmin()]
        on_track[run] = len(run) >= _TRUSTED_RUN or in_step(anchor, nearest)
    return on_track


def _fill_gaps(series: Array, good: Array) -> None:
    """Interpolate in place along the first axis, and put the result back on the sphere."""
    known = np.flatnonzero(good)
    line = interpolate.make_interp_spline(known, series[known], k=1)(np.flatnonzero(~good))
    series[~good] = line * (EARTH_RADIUS / np.linalg.norm(line, axis=-1, keepdims=True))


def fill_along_track(values: Array) -> Array:
    """Interpolate the NaNs of a smooth (rows, ...) field from the rows before and after."""
    series = values.reshape(len(values), -1).copy()
    rows = np.arange(len(values))
    for column in np.flatnonzero(np.isnan(series).any(axis=0)):
        known = ~np.isnan(series[:, column])
        if known.any():
            series[:, column] = np.interp(rows, rows[known], series[known, column])
    return series.reshape(values.shape)
