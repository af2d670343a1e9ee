"""The plot of a capture's errors, which can be clicked."""

import numpy as np
from PySide6.QtCore import QRectF, QSize, Qt
from PySide6.QtGui import QMouseEvent, QPainter, QPaintEvent

from frustumviz.captures.report import Report
from frustumviz.geometry.transforms import Array
from frustumviz.topics.capture.errors_plot import camera_at, errors_figure
from frustumviz.topics.capture.shots import capture_of, present_index, turned_to
from frustumviz.topics.capture.words import in_pixels

from ..overrides import contained, contained_giving
from ..painting.flat import paint_flat
from ..painting.labels import paint_labels
from ..painting.primitives import colour
from ..store import Store
from ..widgets.live import Live
from ..widgets.parts import set_tip
from .capture_checker import checker

# The title and the tip, by whether the errors come from stored observations.
_MEASURES = {
    True: ("Reprojection error", "Each camera's median distance from a stored observation to its projected point"),
    False: ("Epipolar error", "Each photo's median distance from a matched point to its epipolar line"),
}


def turn_to(store: Store, index: int) -> None:
    store.attempt(lambda: turned_to(store.pipeline, index), "Step", moving=True)


class ErrorsPlot(Live):
    def __init__(self, store: Store) -> None:
        super().__init__(store)
        self.errors: Array = np.full(1, np.nan)
        self.title = ""
        self.setAccessibleName("Plot of errors")
        self.setStatusTip("Click a bar to look through its camera")
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.setMinimumHeight(72)
        self.setMaximumHeight(110)
        checker().finished.connect(self._refresh_if_seen)

    @contained_giving(QSize())
    def sizeHint(self) -> QSize:
        return QSize(200, self.maximumHeight())

    def refresh(self) -> None:
        pipeline = self.store.pipeline
        if (cameras := capture_of(pipeline)) is None or self.store.shown is not pipeline:
            return
        answer, tip = checker().answer(pipeline.scene), ""
        self.errors = np.full(len(cameras.names), np.nan)
        self.title = "Measuring the errors…" if answer is None else "No error could be measured"
        if isinstance(answer, Report) and not np.isnan(answer.errors).all():
            self.errors, (self.title, tip) = answer.errors, _MEASURES[answer.evidence == "observations"]
            own = float(self.errors[present_index(pipeline)])
            if not np.isnan(own):
                self.title += ": **no points in sight**" if np.isinf(own) else f": **{in_pixels(own)}** here"
        set_tip(self, tip)
        self.update()

    @contained
    def paintEvent(self, event: QPaintEvent) -> None:
        size, look = (self.width(), self.height()), self.store.look
        drawing = errors_figure(self.errors, present_index(self.store.pipeline), self.title, size, look)
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(colour(look.style.border))
            painter.setBrush(colour(look.style.pane))
            painter.drawRoundedRect(QRectF(self.rect()).adjusted(0.5, 0.5, -0.5, -0.5), 6, 6)
            paint_flat(painter, drawing)
            paint_labels(painter, drawing)

    @contained
    def mousePressEvent(self, event: QMouseEvent) -> None:
        turn_to(self.store, camera_at(self.errors, (self.width(), self.height()), event.position().x()))

    @contained
    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self.mousePressEvent(event)
