"""The filmstrip. Only the frames in sight are drawn, and only their photos read."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QEvent, QModelIndex, QPersistentModelIndex, QRectF, QSize, QStringListModel, Qt
from PySide6.QtGui import QHelpEvent, QPainter, QPen, QResizeEvent
from PySide6.QtWidgets import QListView, QStyledItemDelegate, QStyleOptionViewItem, QToolTip

from frustumviz.drawing.style import mixed
from frustumviz.scenes.cameras import CameraSet
from frustumviz.text import one_line
from frustumviz.topics.capture.shots import capture_of, present_index
from frustumviz.topics.capture.words import shared_ends

from ..overrides import contained, contained_giving
from ..painting.primitives import colour, font, metrics
from ..photos import image_from, loader
from ..store import Store
from ..widgets.live import Live
from ..widgets.parts import column, plain_tip
from .capture_errors import turn_to

_Index = QModelIndex | QPersistentModelIndex
_PAD, _LINE, _LEAST_WIDTH, _SCROLL_BAR = 3, 18, 52, 10
_CENTRED = Qt.AlignmentFlag.AlignCenter


class _FramePainter(QStyledItemDelegate):
    def __init__(self, strip: "Filmstrip") -> None:
        super().__init__(strip)
        self._strip = strip

    @contained_giving(QSize())
    def sizeHint(self, option: QStyleOptionViewItem, index: _Index) -> QSize:
        return self._strip.cell()

    @contained
    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: _Index) -> None:
        self._strip.paint_frame(painter, index.row(), QRectF(self._strip.visualRect(index)))


class Filmstrip(QListView):
    def __init__(self, store: Store, turn_to: Callable[[int], None]) -> None:
        super().__init__()
        self._store, self._turn_to, self._names = store, turn_to, QStringListModel(self)
        self._cameras: CameraSet | None = None
        self._shared = (0, 0)
        self._following = False
        self.setAccessibleName("Filmstrip")
        self.setStatusTip("Click a photo to look through its camera. The left and right arrow keys step")
        self.setFlow(QListView.Flow.LeftToRight)
        self.setUniformItemSizes(True)
        self.setFrameShape(QListView.Shape.NoFrame)
        self.viewport().setAutoFillBackground(False)
        self.setHorizontalScrollMode(QListView.ScrollMode.ScrollPerPixel)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setMinimumHeight(76)
        self.setItemDelegate(_FramePainter(self))
        self.setEditTriggers(QListView.EditTrigger.NoEditTriggers)
        self.setModel(self._names)
        loader().arrived.connect(self.viewport().update)

    @contained_giving(QSize())
    def sizeHint(self) -> QSize:
        return self.minimumSize()

    def cell(self) -> QSize:
        cameras, height = self._cameras, self.height() - _SCROLL_BAR
        aspect = 1.0 if cameras is None else min(2.0, cameras.resolutions[0, 0] / cameras.resolutions[0, 1])
        return QSize(max(_LEAST_WIDTH, round(aspect * (height - _LINE - _PAD))) + 2 * _PAD, height)

    @contained
    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self.doItemsLayout()
        self.scrollTo(self.currentIndex())

    def follow(self, cameras: CameraSet | None, present: int) -> None:
        self._following, before = True, self._cameras
        self._cameras = cameras
        if before is None or cameras is None or before.names is not cameras.names:
            names = () if cameras is None else cameras.names
            self._shared = shared_ends(names)
            self._names.setStringList(names)
        if self.currentIndex().row() != present:
            self.setCurrentIndex(self._names.index(present))
        self._following = False
        self.viewport().update()

    @contained
    def currentChanged(self, current: _Index, previous: _Index) -> None:
        super().currentChanged(current, previous)
        if not self._following and current.isValid():
            self._turn_to(current.row())

    def about(self, row: int) -> str:
        if (cameras := self._cameras) is None or row < 0:
            return ""
        loaded = loader().photo(cameras, row, 0, urgent=False)
        return loaded.fault if loaded is not None and loaded.fault else one_line(cameras.names[row], 300)

    @contained_giving(False)
    def viewportEvent(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent):
            QToolTip.showText(event.globalPos(), plain_tip(self.about(self.indexAt(event.pos()).row())), self)
            return True
        return super().viewportEvent(event)

    def paint_frame(self, painter: QPainter, row: int, cell: QRectF) -> None:
        if (cameras := self._cameras) is None:
            return
        style, room = self._store.look.style, cell.adjusted(_PAD, _PAD, -_PAD, -_LINE)
        width, height = cameras.resolutions[row].tolist()
        scale = min(room.width() / width, room.height() / height)
        box = QRectF(0, 0, scale * width, scale * height)
        box.moveCenter(room.center())
        loaded = loader().photo(cameras, row, self.devicePixelRatioF() * scale * max(width, height))

        painter.save()
        painter.setFont(font())
        painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
        if loaded is not None and loaded.photo is not None:
            painter.drawImage(box, image_from(loaded.photo.pixels))
        else:
            ink = style.error if loaded is not None and loaded.fault else style.muted
            painter.fillRect(room, colour(mixed(style.panel, ink, 0.14)))
            box = room
            if loaded is not None:
                painter.setPen(colour(ink))
                painter.drawText(room, _CENTRED, "✗ Bad\nphoto" if loaded.fault else "No\nphoto")
        chosen = row == self.currentIndex().row()
        name = one_line(cameras.names[row][self._shared[0] : -self._shared[1] or None][-80:])
        painter.setPen(colour(style.text if chosen else style.muted))
        name = metrics().elidedText(name, Qt.TextElideMode.ElideLeft, room.width())
        painter.drawText(QRectF(room.left(), room.bottom() + 3, room.width(), _LINE - 3), _CENTRED, name)
        if chosen:
            painter.setPen(QPen(colour(style.accent), 3, j=Qt.PenJoinStyle.MiterJoin))
            painter.drawRect(box.adjusted(-1, -1, 1, 1))
        painter.restore()


class Strip(Live):
    def __init__(self, store: Store) -> None:
        super().__init__(store)
        self.film = Filmstrip(store, partial(turn_to, store))
        self.setLayout(column(self.film))

    def refresh(self) -> None:
        cameras = capture_of(self.store.pipeline)
        self.film.follow(cameras, -1 if cameras is None else present_index(self.store.pipeline))
