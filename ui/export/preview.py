"""A figure as it will be exported, fitted to the room there is."""

from PySide6.QtCore import QPointF, QRectF, QSize, Qt, Signal
from PySide6.QtGui import QBrush, QImage, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from frustumviz.drawing.style import Look, Style, mixed
from frustumviz.exporting import Size

from ..overrides import contained
from ..painting.primitives import colour

_SQUARE = 8


def _chequers(style: Style) -> QBrush:
    """What shows through a transparent figure: a ground that its theme's ink can be read on."""
    tile = QImage(2 * _SQUARE, 2 * _SQUARE, QImage.Format.Format_RGB32)
    tile.fill(colour(style.pane))
    with QPainter(tile) as painter:
        for corner in (0, _SQUARE):
            painter.fillRect(corner, corner, _SQUARE, _SQUARE, colour(mixed(style.pane, style.border, 0.5)))
    return QBrush(tile)


class Preview(QWidget):
    resized = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("Preview")
        self.setMinimumSize(320, 240)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
        self.image = QImage()
        self._look, self._stale = Look(), False

    def fitted(self, size: Size) -> Size:
        """The most device pixels of that shape that fit."""
        room = (self.size() - QSize(2, 2)) * self.devicePixelRatioF()
        scale = min(room.width() / size[0], room.height() / size[1])
        return max(1, round(size[0] * scale)), max(1, round(size[1] * scale))

    def display(self, image: QImage, look: Look) -> None:
        image.setDevicePixelRatio(self.devicePixelRatioF())
        self.image, self._look, self._stale = image, look, False
        self.update()

    def fade(self) -> None:
        """The last good picture stays, but is plainly not what is asked for now."""
        self._stale = True
        self.update()

    @contained
    def resizeEvent(self, event: QResizeEvent) -> None:
        self.resized.emit()

    @contained
    def paintEvent(self, event: QPaintEvent) -> None:
        if self.image.isNull():
            return
        size = self.image.deviceIndependentSize()
        box = QRectF(QPointF((self.width() - size.width()) // 2, (self.height() - size.height()) // 2), size)
        with QPainter(self) as painter:
            painter.setOpacity(0.25 if self._stale else 1.0)
            if self._look.transparent:
                painter.fillRect(box, _chequers(self._look.style))
            painter.drawImage(box.topLeft(), self.image)
            painter.setPen(self.palette().mid().color())
            painter.setBrush(Qt.BrushStyle.NoBrush)
            painter.drawRect(box.adjusted(-1, -1, 0, 0))
