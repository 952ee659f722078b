"""What the values of a mask mean, as its user says."""

from __future__ import annotations

import re
from dataclasses import dataclass
from typing import Callable

import numpy as np

from ..arrays.band import Array
from ..base.errors import UncloudedError
from ..base.settings import Choice
from ..base.text import tr, tr_later
from . import schemes
from .codes import CLEAR, CLOUD, NO_DATA, SHADOW, SNOW, compose_mask

_RANGE = re.compile(r"(-?\d+(?:\.\d+)?)(?:(?:-|\.\.)(-?\d+(?:\.\d+)?))?")


class Codes(Choice):
    """The conventions that a mask's values can follow, by the tool or product that made it."""

    AUTOMATIC = tr_later("Automatic")
    UNCLOUDED = tr_later("Unclouded, ukis-csmask: 1 cloud, 2 shadow, 3 snow")
    OMNICLOUDMASK = tr_later("OmniCloudMask, CloudSEN12: 1 thick, 2 thin, 3 shadow")
    PYTHON_FMASK = tr_later("python-fmask, Maxar: 1 clear, 2 cloud, 3 shadow, 4 snow")
    FMASK = tr_later("Fmask 4, CFmask: 1 water, 2 shadow, 3 snow, 4 cloud")
    KAPPAMASK = tr_later("KappaMask: 1 clear, 2 shadow, 3 thin, 4 cloud")
    NONZERO_CLOUD = tr_later("0 is clear, and all else cloud")
    ZERO_CLOUD = tr_later("0 is cloud, and all else clear")
    PROBABILITY = tr_later("Probability of cloud, as from s2cloudless")
    CLEAR_SCORE = tr_later("Probability of clear, as in Cloud Score+")
    LISTED = tr_later("My own lists of values")
    SCL = tr_later("Sentinel-2 SCL")
    QA60 = tr_later("Sentinel-2 QA60")
    QA_PIXEL = tr_later("Landsat Collection 2 QA_PIXEL")
    BQA = tr_later("Landsat Collection 1 BQA")
    PIXEL_QA = tr_later("Landsat Collection 1 pixel_qa")
    HLS = tr_later("HLS Fmask")
    STATE_1KM = tr_later("MOD09 state flags")
    UDM2 = tr_later("Planet UDM2")
    MAJA = tr_later("MAJA CLM")
    FORCE = tr_later("FORCE QAI")

    @property
    def scheme(self) -> schemes.Scheme | None:
        return schemes.OURS if self is Codes.UNCLOUDED else getattr(schemes, self.name, None)


@dataclass(frozen=True)
class MaskCodes:
    """How to read a mask.

    Attributes
    ----------
    codes : a scheme's key, such as "omnicloudmask".
    cloud, shadow, snow, no_data : lists of values like "1, 2, 8-10". All else is clear.
    threshold : for a probability, from 0 to 1 or in percent.
    """

    codes: Codes | str = "automatic"
    cloud: str = ""
    shadow: str = ""
    snow: str = ""
    no_data: str = ""
    threshold: float | None = None

    @property
    def choice(self) -> Codes:
        """The convention to read by. Left automatic, lists of values or a threshold decide it."""
        chosen = next((c for c in Codes if self.codes in (c, c.key)), None)
        if chosen is None:
            message = tr(
                "“{name}” is not a kind of mask: use one of {keys}.",
                name=self.codes,
                keys=", ".join(option.key for option in Codes),
            )
            raise UncloudedError(message, "mask")
        if chosen is Codes.AUTOMATIC and (self.cloud or self.shadow):
            return Codes.LISTED
        if chosen is Codes.AUTOMATIC and self.threshold is not None:
            return Codes.PROBABILITY
        return chosen

    def read_lists(self) -> Callable[[Array], Array]:
        texts = {SNOW: self.snow, SHADOW: self.shadow, CLOUD: self.cloud, NO_DATA: self.no_data}
        ranges = [(code, *span) for code, text in texts.items() for span in _parse_list(text)]
        if not (self.cloud.strip() or self.shadow.strip()):
            message = tr(
                "No values are listed as cloud: write them in “Values of cloud”, like 1, 2."
            )
            raise UncloudedError(message, "mask")

        def decode(values: Array) -> Array:
            codes = np.full(values.shape, CLEAR, np.uint8)
            for code, low, high in ranges:
                codes[(values >= low) & (values <= high)] = code
            return codes

        return decode

    def read_probability(
        self, sample: Array, *, of_clear: bool = False
    ) -> Callable[[Array], Array]:
        """A decoder from probabilities to mask codes.

        A `sample` of the layer shows which value stands for certainty.
        """
        top = float(sample.max(initial=0, where=sample != NO_DATA))
        full = next((full for full in (1, 100, 255, 10000) if top <= full * 1.001), 65535)
        share = 0.5 if self.threshold is None else self.threshold
        limit = full * (share if share <= 1 else share / 100)

        def decode(values: Array) -> Array:
            cloud = values < limit if of_clear else values > limit
            return compose_mask(cloud, missing=(values == NO_DATA) & (full < NO_DATA))

        return decode


def _parse_list(text: str) -> list[tuple[float, float]]:
    spans = []
    for word in re.split(r"[\s,;，；]+", re.sub(r"(?<=\d) *[-–] +|–", "-", text).strip(" []")):
        found = _RANGE.fullmatch(word)
        if word and not found:
            message = tr(
                "“{text}” is not a list of values: write it like 1, 2, 8-10.", text=text[:60]
            )
            raise UncloudedError(message, "mask")
        if found:
            low, high = sorted((float(found[1]), float(found[2] or found[1])))
            spans.append((low, high))
    return spans
