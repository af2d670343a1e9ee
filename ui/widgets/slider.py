"""A slider that jumps to a click, wears its number's colour, and leaves the wheel to the panel."""

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QMouseEvent, QPainter, QPaintEvent, QPen, QWheelEvent
from PySide6.QtWidgets import QSlider

from frustumviz.drawing.style import faded
from frustumviz.geometry.transforms import Vec2

from ..overrides import contained
from ..painting.primitives import colour
from ..store import Store

STEPS = 1000


class Slider(QSlider):
    """`valueChanged` is the user's doing alone: `show_share` is silent."""

    def __init__(self, store: Store, role: str = "accent") -> None:
        super().__init__(Qt.Orientation.Horizontal)
        self._store, self._role = store, role
        self.band: Vec2 | None = None
        self.inset = 8.0
        # What the painter has been scaled by, for `paint_track`.
        self.scale = 1.0
        self.setRange(0, STEPS)
        self.setSingleStep(STEPS // 100)
        self.setPageStep(STEPS // 10)
        self.setMinimumSize(40, 20)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)

    @property
    def share(self) -> float:
        return self.value() / STEPS

    def set_scale(self, factor: float) -> None:
        self.scale, self.inset = factor, 8.0 * factor
        self.setMinimumHeight(round(20 * factor))

    def show_share(self, share: float) -> None:
        self.blockSignals(True)
        self.setValue(round(share * STEPS))
        self.blockSignals(False)

    def x_of(self, share: float) -> float:
        return self.inset + share * (self.width() - 2 * self.inset)

    def share_at(self, x: float) -> float:
        return (x - self.inset) / max(1.0, self.width() - 2 * self.inset)

    @contained
    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            self._store.hold(self)
            self.setSliderDown(True)
            # Taking hold of the knob must not move it.
            if abs(event.position().x() - self.x_of(self.share)) > 7 * self.scale:
                self.mouseMoveEvent(event)

    @contained
    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self.isSliderDown():
            self.setValue(round(STEPS * self.share_at(event.position().x())))

    @contained
    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton and self.isSliderDown():
            self.setSliderDown(False)
            self._store.release(self)

    @contained
    def wheelEvent(self, event: QWheelEvent) -> None:
        if self.hasFocus():
            super().wheelEvent(event)
        else:
            event.ignore()

    def paint_marks(self, painter: QPainter) -> None:
        """Whatever lies on the track, under the knob."""

    def paint_track(self, painter: QPainter, y: float) -> None:
        style = self._store.look.style
        ink, knob = style.role(self._role) if self.isEnabled() else style.border, self.x_of(self.share)
        start, stop, knob = (x / self.scale for x in (self.inset, self.x_of(1), knob))
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(Qt.PenStyle.NoPen)
        if self.band is not None:
            left, right = (self.x_of(share) / self.scale for share in self.band)
            painter.setBrush(colour(faded(style.y, 0.3)))
            painter.drawRoundedRect(QRectF(left, y - 6, right - left, 12), 2, 2)
        for end, paint in ((stop, style.border), (knob, ink)):
            painter.setBrush(colour(paint))
            painter.drawRoundedRect(QRectF(start - 2, y - 2, end - start + 4, 4), 2, 2)
        self.paint_marks(painter)
        painter.setPen(Qt.PenStyle.NoPen)
        if self.hasFocus():
            painter.setBrush(colour(faded(ink, 0.35)))
            painter.drawEllipse(QPointF(knob, y), 9, 9)
        painter.setPen(QPen(colour(ink), 2))
        painter.setBrush(colour(style.pane))
        painter.drawEllipse(QPointF(knob, y), 5, 5)

    @contained
    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.scale(self.scale, self.scale)
            self.paint_track(painter, self.height() / 2 / self.scale)
