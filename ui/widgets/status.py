"""What the dialog says of the mask and of a run."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from html import escape
from typing import Any

from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtWidgets import QLabel, QSizePolicy

from ...core.base.text import tr
from ...core.masks.codes import CLOUD, LEGEND, SHADOW, SNOW, Classes
from ...jobs.preview.frames import Frame
from .layer_combo import shorten_name

_LEAST, _MOST = 0.05, 50  # percent


class Caption(QLabel):
    """A line that says which image is filled from which, in view from every page."""

    def __init__(self) -> None:
        super().__init__()
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self._names: list[str] = []

    def show_layers(self, image: Any, references: Sequence[Any]) -> None:
        self._names = [layer.name() for layer in (image, *references)] if image is not None else []
        self.setToolTip(escape(", ".join(self._names)))
        self.resizeEvent(None)

    def resizeEvent(self, event: Any) -> None:
        width = (max(self.width(), 300) - 90) // max(len(self._names), 1)
        names = [shorten_name(name, self._names, self.fontMetrics(), width) for name in self._names]
        text = tr("{image}, filled from {others}") if len(names) > 1 else "{image}"
        self.setText(text.format(image="".join(names[:1]), others=", ".join(names[1:])))


class Legend(QLabel):
    """The mask's colours, each with its share of the view."""

    def __init__(self) -> None:
        super().__init__()
        self.setTextFormat(Qt.TextFormat.RichText)
        self.setWordWrap(True)
        self.setToolTip(tr("What was found, in percent of the part of the image that is in view."))

    def show_frame(self, frame: Frame | None, *, widens: bool) -> None:
        if frame and frame.is_sketch:
            self.setText(tr("This is a rough sketch. The true picture is on its way."))
            return
        if frame is None or frame.cover is None or not frame.cover.pixels:
            self.setText(tr("The image is out of view") if frame else "")
            return
        cover, parts = frame.cover, []
        for code, name, share in (
            (CLOUD, tr("cloud"), cover.cloud),
            (SHADOW, tr("shadow"), cover.shadow),
            (SNOW, tr("snow or ice"), cover.snow),
        ):
            colour = "#{:02x}{:02x}{:02x}".format(*LEGEND[code].colour)
            parts.append(f'<span style="color:{colour}">■</span>&nbsp;{name}&nbsp;{share:.1f}%')
        lines = [" ".join([tr("In this view:"), *parts])]
        if frame.replaced is not None:
            lines.append(tr("To be replaced: {share:.1f}% of the view.", share=frame.replaced))
            if frame.replaced > _MOST:
                lines[-1] += f" <b>{escape(tr('Most of the result is an estimate.'))}</b>"
            if frame.corrected >= _LEAST:
                lines.append(tr("Haze is taken out of {share:.1f}%.", share=frame.corrected))
            if frame.cleared >= _LEAST:
                text = tr("{share:.1f}% stays, as the other dates show it to be ground.")
                lines.append(text.format(share=frame.cleared))
        elif widens:
            lines.append(tr("Edges and haze will be replaced too: see Restore."))
        self.setText("<br>".join(lines))


def describe_run(
    results: Mapping[str, Any], replaced: Classes | None, low_sun: float, *, is_exact: bool = False
) -> tuple[str, bool]:
    """The message that sums up a run, and whether it is a warning.

    With no `replaced`, only a mask was made. `is_exact` if the mask was filled without widening.
    """
    text, warns = _describe_shares(results, replaced)
    if is_exact:
        text += " " + tr(
            "Cloud outside the mask stays: widen the mask under Restore to take it in."
        )
    if low_sun:
        text += " " + tr(
            "That leaves out {share:.0f}% of the pass, where the sun is too low.", share=low_sun
        )
    return text, warns or bool(low_sun)


def _describe_shares(results: Mapping[str, Any], replaced: Classes | None) -> tuple[str, bool]:
    if "INTERPOLATED_PERCENT" in results:
        text = tr(
            "Done: haze is taken out of {CORRECTED_PERCENT:.1f}%, and {INTERPOLATED_PERCENT:.1f}% "
            "is interpolated. The layer of sources shows where."
        )
        return text.format(**results), False
    cloud, shadow = results["CLOUD_PERCENT"], results["SHADOW_PERCENT"]
    if replaced is None:
        text = tr(
            "Done: the mask has {cloud:.1f}% cloud and {shadow:.1f}% shadow.",
            cloud=cloud,
            shadow=shadow,
        )
        if (snow := results["SNOW_PERCENT"]) >= _LEAST:
            text += " " + tr("Snow and ice cover {share:.1f}%.", share=snow)
        return text, False
    share = cloud * (replaced is not Classes.SHADOW) + shadow * (replaced is not Classes.CLOUD)
    parts = [tr("Done: {share:.1f}% of the image was replaced.", share=share)]
    parts += [tr("Most of the result is an estimate.")] * (share > _MOST)
    corrected = results.get("CORRECTED_PERCENT", 0)
    if corrected >= _LEAST:
        parts.append(tr("Haze is taken out of {share:.1f}%.", share=corrected))
    if corrected > _MOST:
        parts.append(tr("If it looks dark, press “Show in natural colours” under Image."))
    return " ".join([*parts, tr("Hold B to see it before.")]), share > _MOST
