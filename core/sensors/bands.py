"""Band roles, and which band of each sensor plays them."""

from __future__ import annotations

import re
from collections.abc import Iterable
from typing import NamedTuple

from ..base.errors import UncloudedError
from ..base.text import tr, tr_later

# The metadata item that says whether the atmosphere has been taken out of a file's reflectance.
LEVEL_KEY, SURFACE = "REFLECTANCE", "surface"


class Role(NamedTuple):
    """A band role: its label on screen, its range of wavelengths and its other names."""

    label: str
    wavelengths: tuple[float, float, float]  # µm: least, ideal and greatest centre
    aliases: tuple[str, ...] = ()
    thermal: bool = False


ROLES = {
    "coastal": Role(tr_later("Coastal"), (0.40, 0.43, 0.45), ("coastalaerosol", "ultrablue")),
    "blue": Role(tr_later("Blue"), (0.451, 0.48, 0.52)),
    "green": Role(tr_later("Green"), (0.53, 0.56, 0.59)),
    "red": Role(tr_later("Red"), (0.62, 0.655, 0.69)),
    "rededge1": Role(tr_later("Red edge 1"), (0.695, 0.705, 0.72), ("rededge",)),
    "rededge2": Role(tr_later("Red edge 2"), (0.73, 0.74, 0.75)),
    "rededge3": Role(tr_later("Red edge 3"), (0.77, 0.783, 0.79)),
    "nir": Role(tr_later("Near infrared"), (0.795, 0.84, 0.90), ("nearinfrared", "nearir")),
    "nir08": Role(tr_later("Narrow near infrared"), (0.85, 0.865, 0.88), ("nirnarrow",)),
    "nir09": Role(tr_later("Water vapour"), (0.92, 0.945, 0.96), ("watervapor", "watervapour")),
    "swir12": Role(tr_later("SWIR 1.2 µm"), (1.20, 1.24, 1.28)),
    "cirrus": Role(tr_later("Cirrus 1.38 µm"), (1.355, 1.375, 1.395)),
    "swir16": Role(tr_later("SWIR 1.6 µm"), (1.55, 1.62, 1.75), ("swir1", "shortwaveinfrared1")),
    "swir22": Role(tr_later("SWIR 2.2 µm"), (2.05, 2.2, 2.35), ("swir2", "shortwaveinfrared2")),
    "mwir37": Role(tr_later("Thermal 3.7 µm"), (3.6, 3.75, 4.0), ("mwir", "mwir38"), True),
    "lwir11": Role(
        tr_later("Thermal 11 µm"),
        (10.3, 11.0, 11.6),
        ("lwir", "thermal", "thermal1", "tir", "tir1", "tirs1"),
        True,
    ),
    "lwir12": Role(tr_later("Thermal 12 µm"), (11.7, 12.0, 12.6), ("tir2", "tirs2"), True),
}

# Those that a user can pick by hand when a whole image is restored.
PICKED_ROLES = (
    *("coastal", "blue", "green", "red", "nir"),
    *("cirrus", "swir16", "swir22", "mwir37", "lwir11"),
)


COLOURS = ("red", "green", "blue")  # of a picture, in its order


class Sensor(NamedTuple):
    """A sensor's band codes with their roles, and the signs by which its files are known."""

    name: str
    # Band code to role. Where two codes share a role, the first is preferred.
    bands: dict[str, str]
    # A stack that lacks one of these roles is unlikely to be from this sensor.
    usual: tuple[str, ...]
    # Matches the start of its products' file names.
    file_pattern: str
    # Any other is taken only where a name or the user says so, or where no common one fits.
    is_common: bool = True

    @property
    def label(self) -> str:
        """Its name in a band's description. One that the user has spelt out has no name."""
        return self.name if self.file_pattern else "band"

    def __hash__(self) -> int:
        return hash(self.name)


def _numbered(roles: str, first: int = 1) -> dict[str, str]:
    return {str(number): role for number, role in enumerate(roles.split(), first)}


_VISIBLE_AND_NIR = ("blue", "green", "red", "nir")

TM = Sensor(
    "Landsat 4-7",
    {**_numbered("blue green red nir swir16 lwir11 swir22 pan"), "61": "lwir11", "62": "lwir11"},
    (*_VISIBLE_AND_NIR, "swir16"),
    r"L[TE]0?[457]",
)
OLI = Sensor(
    "Landsat 8-9",
    _numbered("coastal blue green red nir swir16 swir22 pan cirrus lwir11 lwir12"),
    _VISIBLE_AND_NIR,
    r"L[CO]0?[89]|HLS\.L30",
)
MSI = Sensor(
    "Sentinel-2",
    {
        **_numbered(
            "coastal blue green red rededge1 rededge2 rededge3 nir nir09 cirrus swir16 swir22"
        ),
        "8A": "nir08",
    },
    _VISIBLE_AND_NIR,
    r"S2[A-D]_|T\d\d[A-Z]{3}_|HLS\.S30",
)
MODIS = Sensor(
    "MODIS",
    {
        **_numbered("red nir blue green swir12 swir16 swir22 coastal"),
        "26": "cirrus",
        "20": "mwir37",
        "31": "lwir11",
    },
    _VISIBLE_AND_NIR,
    r"M[OYC]D\d\d",
)
# Each has blue, green, red and near infrared, numbered from its first band.
_FOUR_BANDS = (
    ("CBERS MUX", 5, r"CBERS.*MUX"),
    ("CBERS WFI", 13, r"CBERS.*WFI|CB4A?_\d\d_"),
    ("CBERS WPM", 1, r"CBERS.*WPM"),
    ("Amazonia-1", 1, r"AMAZONIA"),
)
# Those whose band files go by plain numbers. Saved models count on their order.
SENSORS = (
    *(TM, OLI, MSI, MODIS),
    *(
        Sensor(name, _numbered("blue green red nir", first), _VISIBLE_AND_NIR, pattern, False)
        for name, first, pattern in _FOUR_BANDS
    ),
    Sensor("CBERS PAN", _numbered("pan green red nir"), ("red", "nir"), r"CBERS.*PAN10M", False),
)
VIIRS = Sensor(
    "VIIRS",
    {
        **{"M1": "coastal", "M3": "blue", "M4": "green", "M5": "red", "M7": "nir", "M8": "swir12"},
        **{"M9": "cirrus", "M10": "swir16", "M11": "swir22", "M12": "mwir37", "M15": "lwir11"},
        **{"I1": "red", "I2": "nir", "I3": "swir16", "I4": "mwir37", "I5": "lwir11"},
    },
    ("red", "nir"),
    r"V(NP|J\d)0",
)
UNVALIDATED = tr_later(
    "The published HSV and T1-T10 thresholds have been validated on MODIS only, not on VIIRS: "
    "check the mask, or calibrate them."
)


def find_sensor(name: str) -> Sensor | None:
    """The sensor of this name, or None for "", which leaves it to be found from the files.

    In place of a name, it takes the bands' roles, as in "red=7, nir=8".
    """
    if "=" in name:
        return _spell_out(name)
    found = next((sensor for sensor in SENSORS if sensor.name.lower() == name.lower()), None)
    if name and not found:
        text = tr("“{name}” is not a known sensor: use one of {names}.")
        names = ", ".join(sensor.name for sensor in SENSORS)
        raise UncloudedError(text.format(name=name, names=names), "sensor")
    return found


def _spell_out(text: str) -> Sensor:
    bands = {}
    for pair in filter(None, re.split(r"[,;，；\s]+", re.sub(r"\s*=\s*", "=", text.lower()))):
        role, _, number = pair.partition("=")
        role, number = (number, role) if number in ROLES else (role, number)
        code = re.fullmatch(r"(?:b|band)?0?(\d\d?a?)", number)
        if role not in ROLES or not code or code[1].upper() in bands:
            message = tr(
                "“{text}” is not a band's role and its own number: write it like red=7, with a "
                "role from {roles}.",
                text=pair[:40],
                roles=", ".join(ROLES),
            )
            raise UncloudedError(message, "sensor")
        bands[code[1].upper()] = role
    return Sensor(text, bands, (), "", False)


def name_roles(roles: Iterable[str]) -> str:
    """The roles as text for a message: in English, their names, unless those say nothing."""
    labels = {role: ROLES[role].label if role in ROLES else role for role in roles}
    return ", ".join(
        role if tr(label) == label and role.isalpha() else tr(label)
        for role, label in labels.items()
    )


def is_thermal(role: str) -> bool:
    return role in ROLES and ROLES[role].thermal


def describe_band(role: str, sensor: str, code: str) -> str:
    """The description that we write, such as `red (MODIS 1)`."""
    return f"{role} ({sensor} {code})" if code else role
