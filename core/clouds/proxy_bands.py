"""Estimates of the bands that the automatic detector wants and a sensor lacks."""

from __future__ import annotations

from collections.abc import Collection, Mapping

import numpy as np

from ..arrays.band import Array

# Snow, water and cloud are dark or bright at both wavelengths, and a little brighter at 1.6 µm.
_SWIR16_OVER_SWIR22 = 1.3


def list_served_roles(roles: Collection[str]) -> set[str]:
    """The roles, and those for which a proxy band can be made from them."""
    served = {"blue", *roles}
    return served | {"swir16"} if "swir22" in roles else served


def with_proxy_bands(bands: Mapping[str, Array]) -> Mapping[str, Array]:
    """The bands with proxies added: blue in every case, and 1.6 µm wherever there is 2.1 µm."""
    return with_blue(with_swir16(bands))


def with_swir16(bands: Mapping[str, Array]) -> Mapping[str, Array]:
    """The bands with a proxy for 1.6 µm, made from 2.1 µm if they have that.

    It stands in for an absent band, and fills the band's gaps, such as Aqua's dead rows.
    """
    if "swir22" not in bands:
        return bands
    if "swir16" not in bands:
        return {**bands, "swir16": bands["swir22"] * np.float32(_SWIR16_OVER_SWIR22)}
    gaps = np.isnan(bands["swir16"])
    if not gaps.any():
        return bands
    estimate = bands["swir22"] * np.float32(_SWIR16_OVER_SWIR22)
    return {**bands, "swir16": np.where(gaps, estimate, bands["swir16"])}


def with_blue(bands: Mapping[str, Array]) -> Mapping[str, Array]:
    if "blue" in bands:
        return bands
    red = bands["red"]
    if "green" in bands:
        # Soil is darker in green than in red, and darker again in blue.
        blue = bands["green"] + 0.5 * np.minimum(bands["green"] - red, 0)
        return {**bands, "blue": blue + 0.015 * np.maximum(1 - 2 * red, 0)}
    return {**bands, "blue": 0.9 * red + 0.04}
