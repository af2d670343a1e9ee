"""The comparison strip: the present scene through five lenses."""

from collections.abc import Generator

from msgspec.structs import replace
from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QImage, QPainter, QPaintEvent, QPen, QResizeEvent
from PySide6.QtWidgets import QAbstractButton, QSizePolicy

from frustumviz.document.model import View
from frustumviz.drawing.model import Drawing
from frustumviz.drawing.style import Look
from frustumviz.errors import InputError
from frustumviz.panes.kinds import VIEWPORT
from frustumviz.topics.lenses.strip import LENSES_MM, lens_figure

from ..gl.offscreen import offscreen
from ..overrides import contained
from ..painting.labels import paint_labels
from ..painting.primitives import colour
from ..slices import slicer
from ..store import Store
from ..widgets.parts import row, set_tip
from .lenses import LensButtons


class _Thumbnail(QAbstractButton):
    def __init__(self, store: Store, focal: float) -> None:
        super().__init__()
        self._store, self.focal = store, focal
        self.drawn_for: object = None
        self._drawing: Drawing | None = None
        self._image = QImage()
        set_tip(self, f"Use a {focal:g} mm lens")
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
        self.setMinimumSize(90, 60)

    def wanted(self) -> object:
        store = self._store
        seen = VIEWPORT.appearance(replace(store.document, view=View()))
        return (
            seen,
            store.document.sensor,
            store.document.lenses,
            id(store.pipeline.imported),
            store.look.style,
            self.size(),
        )

    def draw(self) -> Generator[None, None, None]:
        store, ratio, wanted = self._store, self.devicePixelRatioF(), self.wanted()
        plain = store.pipeline.with_document(replace(store.document, view=View()))
        try:
            drawing = lens_figure(self.focal)(plain, (self.width(), self.height()), Look(store.look.style))
        except InputError:
            self._drawing, self._image = None, QImage()
        else:
            size = (round(self.width() * ratio), round(self.height() * ratio))
            self._image = yield from offscreen().picture(drawing, size, 2)
            self._image.setDevicePixelRatio(ratio)
            self._drawing = Drawing(drawing.size, drawing.look, drawing.background, labels=drawing.labels)
        self.drawn_for = wanted
        self.update()

    @contained
    def paintEvent(self, event: QPaintEvent) -> None:
        style = self._store.look.style
        with QPainter(self) as painter:
            painter.drawImage(0, 0, self._image)
            if self._drawing is not None:
                paint_labels(painter, self._drawing)
            line = Qt.PenStyle.DashLine if self.hasFocus() else Qt.PenStyle.SolidLine
            marked = self.isChecked() or self.hasFocus()
            painter.setPen(QPen(colour(style.accent if marked else style.border), 4 if marked else 2, line))
            painter.drawRect(self.rect())


class Strip(LensButtons):
    """It draws one picture at a time, and only while the hand is still, so that it never holds up a drag."""

    def __init__(self, store: Store) -> None:
        thumbnails = {focal: _Thumbnail(store, focal) for focal in LENSES_MM}
        super().__init__(store, thumbnails)
        self.thumbnails = list(thumbnails.values())
        self.setLayout(row(*self.thumbnails, spacing=4))
        self._turn = QTimer(self, singleShot=True, interval=10)
        self._turn.timeout.connect(self._begin)

    def _begin(self) -> None:
        slicer().begin(self, self._drawn())

    def _drawn(self) -> Generator[None, None, None]:
        for each in self.thumbnails:
            if each.drawn_for != each.wanted():
                steps = each.draw()
                while self.isVisible() and not self.store.look.rough and next(steps, True) is None:
                    yield
                steps.close()
                yield

    @contained
    def resizeEvent(self, event: QResizeEvent) -> None:
        self._turn.start()

    def refresh(self) -> None:
        super().refresh()
        self._turn.start()
