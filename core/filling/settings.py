"""The seamless fill's settings."""

from __future__ import annotations

from dataclasses import dataclass

from ..base.settings import Settings, setting
from ..base.switches import register_setting, second_opinion_setting
from ..base.text import tr_later
from ..clouds.settings import DetectSettings
from ..masks.codes import Classes


@dataclass(frozen=True)
class FillSettings(Settings):
    replace: Classes = setting(
        Classes.BOTH, tr_later("Replace"), tr_later("Which classes of the mask are filled.")
    )
    interpolate: bool = setting(
        False,
        tr_later("Interpolate where no reference is clear"),
        tr_later("Otherwise those pixels become no data. Interpolated ground has no detail."),
    )
    screen_references: bool = setting(
        True,
        tr_later("Find cloud in the references"),
        tr_later("Switch this off to take a reference that has no mask as wholly clear."),
        advanced=True,
    )
    widen: bool = setting(
        False,
        tr_later("Widen the mask to what it missed"),
        tr_later(
            "Also replace the fringe, haze and shadow that the references show outside the mask. "
            "Without this, only masked pixels change."
        ),
        is_addition=True,
    )
    fill_gaps: bool = setting(
        False,
        tr_later("Fill the image's own gaps"),
        tr_later(
            "Also fill no data inside the image's footprint, such as Landsat 7's stripes or holes "
            "that another tool cut."
        ),
        is_addition=True,
    )
    correct_haze: bool = setting(
        False,
        tr_later("Correct thin cloud, and replace only thick"),
        tr_later(
            "Ground under a thin veil then stays a measurement of its own day. It needs widening."
        ),
        is_addition=True,
    )

    register: bool = register_setting(True)
    second_opinion: bool = second_opinion_setting()

    @property
    def detection(self) -> DetectSettings:
        """The settings by which the dates' cloud is detected."""
        return DetectSettings(second_opinion=self.second_opinion)


@dataclass(frozen=True)
class RemovalSettings(FillSettings):
    """The fill's settings, with the defaults of cloud removal."""

    widen: bool = FillSettings.switch_on("widen")
    fill_gaps: bool = FillSettings.switch_on("fill_gaps")
    correct_haze: bool = FillSettings.switch_on("correct_haze")


@dataclass(frozen=True)
class SingleDateSettings(Settings):
    """What to do with an image that has no other date."""

    correct_haze: bool = setting(
        True,
        tr_later("Take out haze and thin cloud"),
        tr_later("The ground under it stays a measurement of its own day."),
    )
    hole_size: int = setting(
        300,
        tr_later("Close holes up to (m)"),
        tr_later(
            "Cloud and shadow that is no wider is interpolated from its rim, and shows no real "
            "ground. Wider cloud stays."
        ),
        0,
        2000,
    )
    replace: Classes = setting(
        Classes.BOTH, tr_later("Replace"), tr_later("Which classes of the mask are filled.")
    )
