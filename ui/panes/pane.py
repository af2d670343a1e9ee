"""What every pane does: keep its drawing up to date, and turn the pointer into drags, clicks and zooms."""

from collections.abc import Callable

from PySide6.QtCore import QEvent, QPoint, QPointF, QRect, QRectF, QSize, Qt
from PySide6.QtGui import QKeyEvent, QMouseEvent, QPainter, QPen, QWheelEvent
from PySide6.QtWidgets import QWidget

from frustumviz.controls.table import CAMERA_CONTROLS
from frustumviz.drawing.markup import escaped
from frustumviz.drawing.model import Drawing, Handle, Label
from frustumviz.geometry.transforms import Vec2
from frustumviz.panes.kinds import PaneKind
from frustumviz.panes.marks import marked
from frustumviz.text import one_line

from ..overrides import contained, report
from ..painting.labels import Placing, paint_labels
from ..painting.primitives import colour
from ..store import Store

_CLICK_PX, _KEY_PX, _ZOOM_PER_NOTCH = 4, 12, 1.12
_LEAST_ROOM = (400, 270)
_ARROWS = {Qt.Key.Key_Left: (-1, 0), Qt.Key.Key_Right: (1, 0), Qt.Key.Key_Up: (0, -1), Qt.Key.Key_Down: (0, 1)}
_NOTCHES = {Qt.Key.Key_Plus: 1, Qt.Key.Key_Equal: 1, Qt.Key.Key_Minus: -1}


class Pane(QWidget):
    hint = "Drag the rings"
    # For a kind that is not editable.
    looking_hint = ""

    def __init__(self, store: Store, kind: PaneKind) -> None:
        super().__init__()
        self.store, self.kind = store, kind
        self.buttons: QWidget | None = None
        self._drawn: tuple[object, Drawing] | None = None
        self._painted: object = None
        self._placing = Placing()
        self._pressed_at: QPointF | None = None
        self._last = QPointF()
        self._dragging, self._revision = False, 0
        self._hovered: str | None = None
        self._grip: tuple[Handle, QPointF] | None = None
        self.setObjectName(kind.name)
        self.setAccessibleName(f"{kind.title} pane")
        self._describe()
        self.setMouseTracking(True)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.setMinimumSize(160, 110)
        store.changed.connect(self._redraw_if_changed)

    def _describe(self) -> None:
        hint = self.kind.hint or (self.hint if self.kind.editable else self.looking_hint)
        self.setAccessibleDescription(hint)
        self.setStatusTip(hint)

    def show_kind(self, kind: PaneKind) -> None:
        """Another topic's version of this pane."""
        if kind is not self.kind:
            self.kind, self._drawn = kind, None
            self._describe()
            self._redraw_if_changed()

    @property
    def magnification(self) -> float:
        """In a small pane, enlarged labels would bury the picture."""
        if (wanted := self.store.magnification) == 1:
            return 1.0
        return max(1.0, min(wanted, self.width() / _LEAST_ROOM[0], self.height() / _LEAST_ROOM[1]))

    def logical_size(self) -> Vec2:
        scale = self.magnification
        return (self.width() / scale, self.height() / scale)

    def appearance(self) -> tuple[object, ...]:
        store = self.store
        # The scene itself would be kept alive by a hidden pane.
        return (
            self.kind.figure,
            self.kind.appearance(store.shown.document),
            id(store.shown.imported),
            self.logical_size(),
            store.marks,
            *self.looks(),
        )

    def looks(self) -> tuple[object, ...]:
        """The parts of the store's look that matter here."""
        return (self.store.look.style, self.store.look.highlight)

    def _drawn_from(self) -> object:
        return (self.store.shown, self.logical_size(), self.store.look, self.store.marks)

    @property
    def drawing(self) -> Drawing:
        if self._drawn is None or self._drawn[0] != self._drawn_from():
            try:
                made = marked(
                    self.kind.figure(self.store.shown, self.logical_size(), self.store.look), self.store.marks
                )
            except Exception as error:
                made = self._reason(error)
            self._drawn = (self._drawn_from(), made)
        return self._drawn[1]

    def _reason(self, error: Exception) -> Drawing:
        """It stands in for a figure that has failed, until the state changes."""
        report(error)
        size, look = self.logical_size(), self.store.look
        why = escaped(one_line(f"This pane could not be drawn. {type(error).__name__}: {error}", 300))
        words = Label((size[0] / 2, size[1] / 2), why, look.style.error, away=(0, -1))
        return Drawing(size, look, look.style.pane, labels=[words])

    def or_reason(self, draw: Callable[[], None]) -> None:
        """Paint or render the drawing, or else why that failed."""
        try:
            draw()
        except Exception as error:
            self.explain(error)
            draw()

    def explain(self, error: Exception) -> None:
        self._drawn = (self._drawn_from(), self._reason(error))
        self.forget_picture()

    def forget_picture(self) -> None:
        """Whatever was rendered from the drawing is out of date."""

    def _redraw_if_changed(self) -> None:
        if not self.isVisible():
            self._drawn = None
        elif self.appearance() != self._painted:
            self.redraw()

    def redraw(self) -> None:
        self.update()

    def buttons_place(self) -> QRect:
        size = QSize() if self.buttons is None else self.buttons.size()
        return QRect(QPoint(self.width() - size.width() - 3, 3), size)

    def paint_overlay(self, painter: QPainter, drawing: Drawing) -> None:
        self._painted, scale = self.appearance(), self.magnification
        painter.scale(scale, scale)
        reserved = []
        if self.buttons is not None and self.buttons.isVisible():
            # A GL view is painted at its new size before the buttons have moved.
            box = QRectF(self.buttons_place())
            reserved.append(QRectF(box.topLeft() / scale, box.bottomRight() / scale))
        paint_labels(painter, drawing, reserved, self._placing)
        if self.hasFocus():
            painter.setPen(QPen(colour(drawing.look.style.accent), 3))
            painter.drawRect(QRectF(0, 0, *drawing.size))

    # What a kind of pane does with the hand, away from any handle. Pixels are the drawing's.

    def dragged(self, right: float, down: float, *, panning: bool) -> None:
        pass

    def clicked(self, x: float, y: float) -> None:
        if (edit := self.kind.clicked) is not None and self.store.shown is self.store.pipeline:
            self.store.attempt(lambda: edit(self.store.pipeline, self.drawing, x, y), "Pick")

    def zoomed(self, factor: float) -> None:
        pass

    def _where(self, event: QMouseEvent) -> QPointF:
        return event.position() / self.magnification

    @contained
    def mousePressEvent(self, event: QMouseEvent) -> None:
        at = self._pressed_at = self._last = self._where(event)
        name = self.drawing.handle_near(at.x(), at.y()) if event.button() == Qt.MouseButton.LeftButton else None
        handle = None if name is None else self.drawing.handles[name]
        self._grip, self._dragging = None if handle is None else (handle, QPointF(*handle.at) - at), False
        self._revision = self.store.revision
        if name in CAMERA_CONTROLS:
            self.store.use(CAMERA_CONTROLS[name])
        self.store.hold(self)

    @contained
    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        at = self._where(event)
        if self._pressed_at is None:
            self._hover(self.drawing.handle_near(at.x(), at.y()))
            return
        self._dragging |= (at - self._pressed_at).manhattanLength() > _CLICK_PX
        if not self._dragging:
            return
        if self._grip is not None:
            handle, to = self._grip[0], at + self._grip[1]
            # A handle holds the document that it was drawn from, so any other edit, or an undo, ends the drag.
            if self._revision == self.store.revision:
                self.store.attempt(lambda: handle.moved_to(to.x(), to.y()), "Drag", moving=True)
                self._revision = self.store.revision
        else:
            shifted = bool(event.modifiers() & Qt.KeyboardModifier.ShiftModifier)
            step = at - self._last
            self.dragged(step.x(), step.y(), panning=shifted or not event.buttons() & Qt.MouseButton.LeftButton)
        self._last = at

    @contained
    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if self._pressed_at is None:
            return
        self.store.release(self)
        if not self._dragging and self._grip is None and event.button() == Qt.MouseButton.LeftButton:
            self.clicked(self._pressed_at.x(), self._pressed_at.y())
        self._pressed_at = self._grip = None

    def _hover(self, name: str | None) -> None:
        if name != self._hovered:
            self._hovered = name
            self.setCursor(Qt.CursorShape.ArrowCursor if name is None else Qt.CursorShape.SizeAllCursor)
            self.store.hinted.emit(self.statusTip() if name is None else self.drawing.handles[name].hint)
            self.store.hover(CAMERA_CONTROLS.get(name or ""), name)

    @contained
    def leaveEvent(self, event: QEvent) -> None:
        self._hover(None)

    @contained
    def wheelEvent(self, event: QWheelEvent) -> None:
        if notches := event.angleDelta().y() / 120:
            self.zoomed(_ZOOM_PER_NOTCH ** max(-10.0, min(10.0, notches)))

    @contained
    def keyPressEvent(self, event: QKeyEvent) -> None:
        key = event.key()
        if key in _ARROWS:
            right, down = _ARROWS[Qt.Key(key)]
            shifted = bool(event.modifiers() & Qt.KeyboardModifier.ShiftModifier)
            self.dragged(_KEY_PX * right, _KEY_PX * down, panning=shifted)
        elif key in _NOTCHES:
            self.zoomed(_ZOOM_PER_NOTCH ** _NOTCHES[Qt.Key(key)])
        else:
            event.ignore()
