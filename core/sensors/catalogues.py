"""The names of catalogues and collections that a user can choose from."""

from __future__ import annotations

EARTH_SEARCH = "https://earth-search.aws.element84.com/v1"
PLANETARY_COMPUTER = "https://planetarycomputer.microsoft.com/api/stac/v1"
CATALOGUES = {"Earth Search": EARTH_SEARCH, "Planetary Computer": PLANETARY_COMPUTER}

SENTINEL_2 = "sentinel-2-l2a"
COLLECTION_NAMES = {
    "Sentinel-2": SENTINEL_2,
    "Landsat": "landsat-c2-l2",
    "HLS": "hls2-s30, hls2-l30",
    "MODIS": "modis-09A1-061",
}
