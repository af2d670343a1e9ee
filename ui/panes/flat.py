"""A pane with no 3D scene."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QPainter, QPaintEvent

from frustumviz.panes.kinds import PaneKind

from ..overrides import contained
from ..painting.flat import paint_flat
from ..painting.primitives import colour
from ..store import Store
from .pane import Pane


class FlatPane(Pane):
    def __init__(self, store: Store, kind: PaneKind) -> None:
        super().__init__(store, kind)
        # Each of its handles is also a field in a form.
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self._drawn_rough = False

    def looks(self) -> tuple[object, ...]:
        return (*super().looks(), self._drawn_rough and self.store.look.rough)

    @contained
    def paintEvent(self, event: QPaintEvent) -> None:
        self.or_reason(self._paint)

    def _paint(self) -> None:
        drawing, self._drawn_rough = self.drawing, self.store.look.rough
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), colour(drawing.background))
            painter.scale(self.magnification, self.magnification)
            paint_flat(painter, drawing)
            painter.resetTransform()
            self.paint_overlay(painter, drawing)
