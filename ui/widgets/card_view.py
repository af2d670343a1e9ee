"""A card on screen, with a cursor that the pointer and the arrow keys move over its cells."""

import math
from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtCore import QEvent, QPoint, QRect, QRectF, QSize, Qt, Signal
from PySide6.QtGui import QFocusEvent, QKeyEvent, QMouseEvent, QPainter, QPaintEvent, QResizeEvent, QTransform
from PySide6.QtWidgets import QSizePolicy, QWidget

from frustumviz.drawing.cards import Card
from frustumviz.drawing.markup import plain_text
from frustumviz.drawing.style import Rgba
from frustumviz.geometry.transforms import Vec2

from ..overrides import contained, contained_giving
from ..painting.cards import LARGEST, SMALLEST, Place, arranged, flowed, paint_card, shape_of
from ..painting.primitives import colour
from ..store import Store

_WIDEST_GAP = 28.0
_ARROWS = {Qt.Key.Key_Up: (-1, 0), Qt.Key.Key_Down: (1, 0), Qt.Key.Key_Left: (0, -1), Qt.Key.Key_Right: (0, 1)}


def _stepped(scale: float) -> float:
    """In twentieths, so that a card holds still while its numbers change width."""
    return max(SMALLEST, min(LARGEST, math.floor(20 * scale + 1e-6) / 20))


def _pixels(size: Vec2, scale: float) -> QSize:
    return QSize(math.ceil(size[0] * scale), math.ceil(size[1] * scale))


class CardView(QWidget):
    """It fills the room that it gets, from the top left. `scale` is the one that it asks room for."""

    # The cursor is on another cell, or on none.
    pointed = Signal()
    # A click or the space bar, and a double click or Enter.
    clicked = Signal()
    opened = Signal()

    def __init__(self, store: Store, name: str, *, interactive: bool = True, scale: float = 1.0) -> None:
        super().__init__()
        self._store, self._wanted = store, scale
        # The card's size at a scale of 1.
        self.natural: Vec2 = (1.0, 1.0)
        self.card: Card | None = None
        self.place: Place | None = None
        self.reserved = 0.0
        self._tints: dict[Place, Rgba] = {}
        self.setAccessibleName(name)
        self.setMouseTracking(interactive)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus if interactive else Qt.FocusPolicy.NoFocus)

    def show_card(self, card: Card, tints: dict[Place, Rgba] | None = None) -> None:
        if (card, tints or {}) != (self.card, self._tints):
            self.update(self._changed_by(card, tints or {}))
            self.card, self._tints = card, tints or {}
            if (size := shape_of(card, self.reserved).size) != self.natural:
                self.natural = size
                self.setMinimumSize(_pixels(size, SMALLEST))
                self.updateGeometry()
            self.setAccessibleDescription(card.spoken())

    def _changed_by(self, card: Card, tints: dict[Place, Rgba]) -> QRect:
        """During a drag, only a row or two of numbers."""
        shape, old = shape_of(card, self.reserved), self.card
        if old is None or old._replace(rows=card.rows) != card or shape_of(old, self.reserved) != shape:
            return self.rect()
        rows = {index for index, pair in enumerate(zip(old.rows, card.rows, strict=True)) if pair[0] != pair[1]}
        rows |= {place[0] for place, _ in tints.items() ^ self._tints.items()}
        if max(rows) >= len(card.rows):
            return self.rect()
        return QTransform.fromScale(self.scale, self.scale).mapRect(shape.band(min(rows), max(rows))).toAlignedRect()

    @property
    def scale(self) -> float:
        return _stepped(min(self.width() / self.natural[0], self.height() / self.natural[1]))

    def cell_box(self, row: int, column: int) -> QRectF:
        """In the widget's own pixels."""
        box = QRectF() if self.card is None else shape_of(self.card, self.reserved).box(row, column)
        return QRectF(box.topLeft() * self.scale, box.size() * self.scale)

    @contained_giving(QSize())
    def sizeHint(self) -> QSize:
        return _pixels(self.natural, self._wanted)

    def _point(self, place: Place | None) -> None:
        if place != self.place:
            self.place = place
            self.pointed.emit()
            self.update()

    @contained
    def paintEvent(self, event: QPaintEvent) -> None:
        if self.card is not None:
            style, scale, due = self._store.look.style, self.scale, event.rect()
            with QPainter(self) as painter:
                painter.scale(scale, scale)
                band = (due.top() / scale, (due.bottom() + 1) / scale)
                paint_card(painter, self.card, style, self._tints, self.reserved, band)
                if self.hasFocus() and self.place is not None:
                    painter.setPen(colour(style.accent))
                    painter.drawRect(shape_of(self.card, self.reserved).box(*self.place))

    @contained
    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self.card is not None:
            at = event.position() / self.scale
            self._point(shape_of(self.card, self.reserved).place_at(at.x(), at.y()))

    @contained
    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.mouseMoveEvent(event)
        self.clicked.emit()

    @contained
    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self.mousePressEvent(event)
        self.opened.emit()

    @contained
    def leaveEvent(self, event: QEvent) -> None:
        if not self.hasFocus():
            self._point(None)

    @contained
    def focusInEvent(self, event: QFocusEvent) -> None:
        self._point(self.place or (0, 0))

    @contained
    def focusOutEvent(self, event: QFocusEvent) -> None:
        self._point(None)

    @contained
    def keyPressEvent(self, event: QKeyEvent) -> None:
        key = Qt.Key(event.key())
        if key in _ARROWS and self.card is not None:
            (row, column), (down, right) = self.place or (0, 0), _ARROWS[key]
            self._point(((row + down) % len(self.card.rows), (column + right) % len(self.card.rows[0])))
        elif key in (Qt.Key.Key_Space, Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.clicked.emit()
            if key != Qt.Key.Key_Space:
                self.opened.emit()
        else:
            event.ignore()


class CardFlow(QWidget):
    """Any number of cards, in the number of lines that makes them largest. `scale` is the one that it asks room for."""

    arranged = Signal()

    def __init__(self, store: Store, clicked: Callable[[int], object] | None = None, *, scale: float = 1.0) -> None:
        super().__init__()
        self._store, self._clicked, self._wanted = store, clicked, scale
        self.views: list[CardView] = []
        self._sizes: list[Vec2] = []
        self._shown: Sequence[CardView] = ()
        self._end: tuple[QWidget, Vec2] | None = None
        self._hint = 0
        self.scale = 1.0
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)

    def end_with(self, widget: QWidget, size: Vec2) -> None:
        """A widget that follows the cards, and takes the rest of their last line. `size` is its least."""
        widget.setParent(self)
        self._end = (widget, size)

    def show_cards(self, cards: Sequence[Card], tints: Sequence[dict[Place, Rgba]] = ()) -> None:
        while len(self.views) < len(cards):
            view = CardView(self._store, "", interactive=self._clicked is not None)
            if (clicked := self._clicked) is not None:
                view.clicked.connect(partial(clicked, len(self.views)))
                view.setCursor(Qt.CursorShape.PointingHandCursor)
            self.views.append(view)
        for index, view in enumerate(self.views):
            if index < len(cards):
                view.setAccessibleName(plain_text(f"{cards[index].heading} {cards[index].title}").strip())
                view.show_card(cards[index], tints[index] if tints else None)
            elif not view.isHidden():
                view.hide()
        self.show_views(self.views[: len(cards)])

    def show_views(self, views: Sequence[CardView]) -> None:
        """Views that already have their cards."""
        sizes = [view.natural for view in views] + ([] if self._end is None else [self._end[1]])
        if (views, sizes) != (self._shown, self._sizes):
            self._shown, self._sizes = views, sizes
            for view in views:
                if view.parent() is not self:
                    view.setParent(self)
                view.show()
            self._arrange()

    def _height_at(self, scale: float) -> int:
        scale = max(SMALLEST, min(scale, self.width() / max((size[0] for size in self._sizes), default=1)))
        return math.ceil(flowed(self._sizes, self.width() / scale)[1] * scale)

    def _arrange(self) -> None:
        self.setMinimumSize(
            math.ceil(SMALLEST * max((w for w, _ in self._sizes), default=0)), self._height_at(SMALLEST)
        )
        if (hint := self._height_at(self._wanted)) != self._hint:
            self._hint = hint
            self.updateGeometry()
        if not self._sizes:
            return
        scale, places, (wide, _) = arranged(self._sizes, (self.width(), max(self.height(), self.minimumHeight())))
        self.scale = scale = _stepped(scale)
        # Spare width goes between the cards, up to a point, and then to both sides.
        columns = [sum(other == y for _, other in places[:index]) for index, (_, y) in enumerate(places)]
        spare = max(0.0, self.width() - wide * scale)
        between = min(_WIDEST_GAP * scale, spare / max(1, *columns))
        left = (spare - between * max(columns)) / 2
        corners = [
            QPoint(int(left + x * scale + column * between), int(y * scale))
            for (x, y), column in zip(places, columns, strict=True)
        ]
        for view, corner, size in zip(self._shown, corners, self._sizes, strict=False):
            view.setGeometry(QRect(corner, _pixels(size, scale)))
        if self._end is not None:
            self._end[0].setGeometry(QRect(corners[-1], self.rect().bottomRight()))
        self.arranged.emit()

    @contained_giving(QSize())
    def sizeHint(self) -> QSize:
        return QSize(300, self._hint)

    @contained
    def resizeEvent(self, event: QResizeEvent) -> None:
        self._arrange()
