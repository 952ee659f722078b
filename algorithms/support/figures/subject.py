"""What a figure shows: one result, or a picture beside its cloudy image."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, Callable, NamedTuple

from qgis.core import QgsFillSymbol, QgsSimpleLineSymbolLayer, QgsVectorLayer

from ....core.base.feedback import Feedback
from ....core.base.text import tr
from ....jobs.filling.outline import FigureFacts, prepare_figure
from ..layers import describe_layer
from .layout import Panel, lay_out_figure

_OUTLINE_STYLE = {"style": "no", "outline_color": "255,170,0", "outline_width": "0.35"}
# A bare line would not tell an estimated patch from an observed island in one.
_INNER_SIDE_STYLE = {"line_color": "255,170,0,80", "line_width": "4", "draw_inside_polygon": "1"}


class Subject(NamedTuple):
    """The layers of a figure. `outline` is the path for that of what was replaced."""

    after: Any
    before: Any
    outline: str
    mask: Any = None  # that the fill started from
    references: Sequence[Any] = ()

    def plan(self) -> Callable[[Feedback], FigureFacts]:
        """The slow part, which holds no layer and can run on any thread."""
        after, before, mask = (
            None if layer is None else describe_layer(layer)
            for layer in (self.after, self.before, self.mask)
        )
        references, path = list(map(describe_layer, self.references)), self.outline
        return lambda feedback: prepare_figure(before, after, mask, references, path, feedback)

    def load_outline(self, facts: FigureFacts) -> Any:
        if not facts.is_pair:
            return None
        outline = QgsVectorLayer(self.outline, tr("Estimated, and not observed"), "ogr")
        symbol = QgsFillSymbol.createSimple(_OUTLINE_STYLE)
        symbol.appendSymbolLayer(QgsSimpleLineSymbolLayer.create(_INNER_SIDE_STYLE))
        outline.renderer().setSymbol(symbol)
        return outline

    def lay_out(self, facts: FigureFacts, outline: Any, title: str = "", credit: str = "") -> Any:
        after, before = self.after, self.before
        credit = credit or ". ".join(facts.credits) or tr("Data: add its provider's credit here")
        if not facts.is_pair:
            name = after.name() if facts.day in after.name() else f"{after.name()}, {facts.day}"
            layers = [after] if before is None or not facts.key else [after, before]
            panels = [Panel(title or name, layers)]
            return lay_out_figure(panels, after, facts.key, " ".join([f"{credit}.", *facts.notes]))
        restored = tr("Restored")
        if facts.references:
            restored = tr("Restored using {days}", days=", ".join(facts.references))
        observed = tr("As observed, {day}", day=facts.day) if facts.day else tr("As observed")
        panels = [Panel(observed, [before]), Panel(title or restored, [outline, after])]
        credit = tr("{credit}. Cloud removed with Unclouded.", credit=credit)
        return lay_out_figure(panels, after, {outline.name(): (255, 170, 0, 80)}, credit)
