"""A pane that OpenGL draws: through a GL view on a GPU, and through a canvas in software."""

from collections.abc import Generator
from dataclasses import replace

from PySide6.QtCore import Qt
from PySide6.QtGui import QFocusEvent, QHideEvent, QImage, QPainter, QPaintEvent, QResizeEvent

from frustumviz.drawing.model import Drawing, Label
from frustumviz.panes.kinds import PaneKind

from ..gl.canvas import Canvas
from ..gl.offscreen import is_slow, offscreen
from ..jobs import starting_up
from ..overrides import contained
from ..photo_fitting import with_photos
from ..photos import loader
from ..slices import slicer
from ..store import Store
from ..widgets.parts import row
from .pane import Pane


def _drafted(drawing: Drawing) -> Drawing:
    """The same figure, with its scenes drawn as during a drag."""
    return replace(
        drawing,
        look=replace(drawing.look, rough=True),
        inset=drawing.inset and drawing.inset._replace(drawing=_drafted(drawing.inset.drawing)),
        subpictures=[each._replace(drawing=_drafted(each.drawing)) for each in drawing.subpictures],
    )


class GLPane(Pane):
    def __init__(self, store: Store, kind: PaneKind) -> None:
        super().__init__(store, kind)
        self._canvas, self._view = Canvas(), None
        self._started: object = None
        # What is rendered at once; and a large scene's whole picture, once its last slice has been drawn.
        self._quick: Drawing | None = None
        self._whole: QImage | None = None
        # Of a photo that cannot be read.
        self._said: list[Label] = []
        self._drawn_rough = self._has_photos = False
        loader().arrived.connect(self._redraw_if_changed)
        if offscreen().renderer == "view":
            from ..gl.view import GLView

            self._view = GLView(self._paint_or_explain)
            self.setLayout(row(self._view))
        else:
            self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)

    def looks(self) -> tuple[object, ...]:
        # A pane that the hand has left alone keeps its fine picture.
        return (*super().looks(), self._drawn_rough and self.store.look.rough)

    def appearance(self) -> tuple[object, ...]:
        return (*super().appearance(), self._has_photos and loader().revision)

    def _pixel_size(self) -> tuple[int, int]:
        ratio = self.devicePixelRatioF()
        return (int(self.width() * ratio + 0.5), int(self.height() * ratio + 0.5))

    def _start(self) -> None:
        ratio = self.devicePixelRatioF()
        if self._started == (self.appearance(), ratio):
            return
        self.forget_picture()
        figure = self.drawing
        self._has_photos = figure.photos is not None
        drawing = with_photos(figure, ratio * self.magnification)
        self._said = drawing.labels[len(figure.labels) :]
        if slow := is_slow(drawing):
            slicer().begin(self, self._refined(drawing, ratio))
        # So the hand's next move also ends the slices.
        self._drawn_rough = slow or self.store.look.rough
        self._quick = _drafted(drawing) if slow else drawing
        if self._view is None:
            self._canvas.start(self._quick, self._pixel_size(), ratio)
        self._started = (self.appearance(), ratio)

    def _refined(self, drawing: Drawing, ratio: float) -> Generator[None, None, None]:
        try:
            whole = yield from offscreen().picture(drawing, self._pixel_size(), offscreen().samples_for(drawing, ratio))
        except Exception as error:
            self.explain(error)
        else:
            whole.reinterpretAsFormat(QImage.Format.Format_RGB32)
            whole.setDevicePixelRatio(ratio)
            self._whole, self._drawn_rough = whole, False
        (self._view or self).update()

    def forget_picture(self) -> None:
        self._started = self._quick = self._whole = None
        slicer().cancel(self)

    def redraw(self) -> None:
        # During a drag, the driver draws while the other widgets catch up. Any other change may yet resize the pane.
        if self.store.look.rough:
            self.or_reason(self._start)
        (self._view or self).update()

    @contained
    def paintEvent(self, event: QPaintEvent) -> None:
        if self._view is None:
            self._paint_or_explain()

    def _paint_or_explain(self) -> None:
        self.or_reason(self._paint)

    def _paint(self) -> None:
        self._start()
        image = self._whole
        if image is None and self._view is None:
            image = self._canvas.image()
        elif image is None and self._view is not None and self._quick is not None:
            samples = offscreen().samples_for(self._quick, self.devicePixelRatioF())
            self._view.draw(self._quick, self._pixel_size(), samples)
        with QPainter(self._view or self) as painter:
            if image is not None:
                painter.drawImage(0, 0, image)
            self.paint_overlay(painter, self._labelled())
        starting_up.clear()

    def _labelled(self) -> Drawing:
        return replace(self.drawing, labels=[*self.drawing.labels, *self._said]) if self._said else self.drawing

    @contained
    def resizeEvent(self, event: QResizeEvent) -> None:
        if self._painted is not None:
            self.store.draft_if_large()

    @contained
    def hideEvent(self, event: QHideEvent) -> None:
        # Its buffers take tens of megabytes, and the user may never come back to it.
        self.release()
        self._painted = None

    @contained
    def focusInEvent(self, event: QFocusEvent) -> None:
        self.redraw()

    @contained
    def focusOutEvent(self, event: QFocusEvent) -> None:
        self.redraw()

    def release(self) -> None:
        self.forget_picture()
        (self._view or self._canvas).release()
