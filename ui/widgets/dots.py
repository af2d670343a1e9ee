"""A row of dots, one for each step of something."""

from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QWidget

from ..overrides import contained
from ..painting.primitives import colour
from ..store import Store
from .parts import set_tip

_PITCH, _RADIUS = 17.0, 4.0


class Dots(QWidget):
    """Those that are done are filled, and the present one is ringed."""

    def __init__(self, store: Store) -> None:
        super().__init__()
        self._store = store
        self.done: list[bool] = []
        self._present = 0
        self.setFixedHeight(18)

    def show_steps(self, done: list[bool], present: int) -> None:
        if (done, present) != (self.done, self._present):
            self.done, self._present = done, present
            self.setAccessibleName(f"Step {present + 1} of {len(done)}")
            set_tip(self, self.accessibleName())
            self.update()

    @contained
    def paintEvent(self, event: QPaintEvent) -> None:
        style = self._store.look.style
        pitch = min(_PITCH, (self.width() - _PITCH) / max(1, len(self.done)))
        radius = _RADIUS * pitch / _PITCH
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            for index, done in enumerate(self.done):
                at = QPointF(_PITCH / 2 + index * pitch, self.height() / 2)
                ink = colour(style.accent if done or index == self._present else style.muted)
                painter.setPen(QPen(ink, 1.2))
                painter.setBrush(Qt.BrushStyle.NoBrush)
                if index == self._present:
                    painter.drawEllipse(at, radius + 3, radius + 3)
                if done:
                    painter.setBrush(ink)
                painter.drawEllipse(at, radius, radius)
