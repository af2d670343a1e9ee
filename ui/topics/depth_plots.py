"""The depth plots in pyqtgraph, for the Depth tab and for exports."""

from itertools import product

import pyqtgraph as pg
from PySide6.QtCore import QEvent, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QMouseEvent, QPainter, QPen

from frustumviz.document.pipeline import Pipeline
from frustumviz.drawing.style import Look, Style, faded
from frustumviz.geometry.transforms import Array, Vec2
from frustumviz.topics.depth.plots import Axis, Plot, Stroke, depth_plots

from ..overrides import contained
from ..painting.primitives import colour, font, text_width

_LINE_PX, _SAMPLE_PX = 14, 22


def _pen(stroke: Stroke, style: Style) -> QPen:
    pen = QPen(
        colour(style.role(stroke.role)), 2.6 if stroke.heavy else 1.5, Qt.PenStyle.SolidLine, Qt.PenCapStyle.FlatCap
    )
    if stroke.dashes:
        pen.setDashPattern(stroke.dashes)
    return pen


def _pairs_caption(plot: Plot, room: float) -> str:
    """The fullest that fits. Only the line of the buffer in use says which pairs fight."""
    used = next((stroke.title for stroke in plot.curves if stroke.heavy), "heavy")
    captions = (f"■ a pair: it fights if under the {used} line", f"■ fights if under {used}", "■ a pair")
    return next((each for each in captions if text_width(each) <= room), "")


class _Graph:
    def __init__(self, item: pg.PlotItem) -> None:
        self.box = item.getViewBox()
        self.plot: Plot | None = None
        self._item = item
        self._curves: list[pg.PlotCurveItem] = []
        self._scaled_for: dict[str, tuple[Axis, Look]] = {}
        item.hideButtons()
        item.setMouseEnabled(x=False, y=False)
        item.disableAutoRange()
        for side, room in (("bottom", 33), ("left", 56)):
            axis = item.getAxis(side)
            axis.setStyle(tickFont=font(), tickLength=3, hideOverlappingLabels=False)
            (axis.setHeight if side == "bottom" else axis.setWidth)(room)

    def _scale(self, side: str, axis: Axis, look: Look) -> None:
        if self._scaled_for.get(side) == (axis, look):
            return
        self._scaled_for[side] = (axis, look)
        item = self._item.getAxis(side)
        item.setPen(QPen(colour(look.style.muted), 1))
        item.setTextPen(colour(look.style.muted))
        item.setTicks([axis.ticks if look.labels else []])
        (self.box.setXRange if side == "bottom" else self.box.setYRange)(*axis.ends, padding=0)

    def show(self, plot: Plot, look: Look, ratio: float) -> None:
        self.plot = plot
        self._scale("bottom", plot.across, look)
        self._scale("left", plot.up, look)
        while len(self._curves) < len(plot.curves):
            self._curves.append(pg.PlotCurveItem(antialias=True))
            self.box.addItem(self._curves[-1], ignoreBounds=True)
        for curve, (stroke, points) in zip(self._curves, plot.curves.items(), strict=False):
            # Its width is in the screen's own pixels, whatever the axes' scale.
            pen = _pen(stroke, look.style)
            pen.setCosmetic(True)
            pen.setWidthF(pen.widthF() * ratio)
            curve.setData(points[:, 0], points[:, 1], pen=pen)
        for index, curve in enumerate(self._curves):
            curve.setVisible(index < len(plot.curves))

    def places(self, points: Array) -> list[QPointF]:
        return [self.box.mapViewToScene(QPointF(x, y)) for x, y in points.tolist()]


class DepthPlots(pg.GraphicsLayoutWidget):  # type: ignore[misc]
    # The distance under the pointer, or None.
    pointed = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("Depth plots")
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.ci.setContentsMargins(2, 22, 16, 0)
        self.ci.setSpacing(10)
        self.graphs = [_Graph(self.addPlot(enableMenu=False)) for _ in range(2)]
        self._look = Look()
        self._cursor: float | None = None

    def show_plots(self, pipeline: Pipeline, look: Look) -> None:
        self._look = look
        self.setBackground(colour(faded(look.style.pane, 0.0 if look.transparent else 1.0)))
        for graph, plot in zip(self.graphs, depth_plots(pipeline), strict=True):
            graph.show(plot, look, self.devicePixelRatioF())

    def _point(self, cursor: float | None, across: Axis | None) -> None:
        if cursor != self._cursor:
            self._cursor = cursor
            self.viewport().update()
            self.pointed.emit(None if cursor is None or across is None else across.value(cursor))

    @contained
    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        at = self.mapToScene(event.position().toPoint())
        for graph in self.graphs:
            if graph.plot is not None and graph.box.sceneBoundingRect().contains(at):
                self._point(graph.box.mapSceneToView(at).x(), graph.plot.across)
                return
        self._point(None, None)

    @contained
    def leaveEvent(self, event: QEvent) -> None:
        self._point(None, None)

    def _paint_key(self, painter: QPainter, graph: _Graph, plot: Plot) -> None:
        """In the corner where it hides the least."""
        style, box = self._look.style, graph.box.sceneBoundingRect()
        width = _SAMPLE_PX + 9 + max(text_width(stroke.title, bold=stroke.heavy) for stroke in plot.curves)
        height = _LINE_PX * len(plot.curves)
        marks = [*(points[::6] for points in plot.curves.values()), *(plot.probe, plot.pairs) * 10]
        places = [at for points in marks for at in graph.places(points)]
        corners = product((box.right() - width, box.left() + 6), (box.bottom() - height - 4, box.top()))
        key = min((QRectF(x, y, width, height) for x, y in corners), key=lambda each: sum(map(each.contains, places)))
        if not self._look.transparent:
            painter.fillRect(key, colour(faded(style.pane, 0.8)))
        for index, stroke in enumerate(plot.curves):
            y, pen = key.top() + _LINE_PX * (index + 0.5), _pen(stroke, style)
            painter.setPen(pen)
            painter.drawLine(QPointF(key.left() + 2, y), QPointF(key.left() + 2 + _SAMPLE_PX, y))
            painter.setFont(font(bold=stroke.heavy))
            painter.drawText(QPointF(key.left() + _SAMPLE_PX + 7, y + 4), stroke.title)

    def _paint_marks(self, painter: QPainter, graph: _Graph, plot: Plot) -> None:
        style, box = self._look.style, graph.box.sceneBoundingRect()
        if self._look.labels:
            self._paint_key(painter, graph, plot)
            painter.setFont(font(bold=True))
            painter.setPen(colour(style.text))
            painter.drawText(QPointF(box.left(), box.top() - 7), plot.up.title)
            painter.setFont(font())
            painter.setPen(colour(style.muted))
            painter.drawText(QPointF(box.right() - text_width(plot.across.title), box.bottom() + 31), plot.across.title)
            if len(plot.pairs):
                left = box.left() + text_width(plot.up.title, bold=True) + 12
                painter.drawText(QPointF(left, box.top() - 7), _pairs_caption(plot, box.right() + 14 - left))
        for at in graph.places(plot.pairs):
            painter.fillRect(QRectF(at.x() - 3, at.y() - 3, 6, 6), colour(style.text))
        painter.setPen(QPen(colour(style.pane), 1.5))
        painter.setBrush(colour(style.probe))
        for at in graph.places(plot.probe):
            painter.drawEllipse(at, 5, 5)
        if self._cursor is not None:
            x = graph.box.mapViewToScene(QPointF(self._cursor, 0)).x()
            painter.fillRect(QRectF(x, box.top(), 1, box.height()), colour(style.muted))

    @contained
    def drawForeground(self, painter: QPainter, _: QRectF) -> None:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        for graph in self.graphs:
            if graph.plot is not None:
                self._paint_marks(painter, graph, graph.plot)

    def paint_on(self, painter: QPainter, size: Vec2) -> None:
        """A cosmetic pen would stay a hairline in a large export, so the curves are stroked here."""
        page = QRectF(0, 0, *size)
        self.ci.setGeometry(page)
        self.ci.layout.activate()
        for graph in self.graphs:
            graph.box.updateMatrix()
        for item in self.scene().items():
            if isinstance(item, pg.PlotCurveItem):
                item.hide()
        self.scene().render(painter, page, page)
        for graph in self.graphs:
            painter.save()
            painter.setClipRect(graph.box.sceneBoundingRect(), Qt.ClipOperation.IntersectClip)
            for stroke, points in ({} if graph.plot is None else graph.plot.curves).items():
                painter.setPen(_pen(stroke, self._look.style))
                painter.drawPolyline(graph.places(points))
            painter.restore()
        self.drawForeground(painter, page)


def paint_depth_plots(painter: QPainter, pipeline: Pipeline, size: Vec2, look: Look) -> None:
    plots = DepthPlots()
    plots.show_plots(pipeline, look)
    plots.paint_on(painter, size)
    plots.deleteLater()
