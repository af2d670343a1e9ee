"""The tint of the cells that have just changed, and the key to it and to the bars."""

from collections.abc import Callable, Mapping

from PySide6.QtCore import QObject, QRectF, QTimer, QVariantAnimation
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from frustumviz.drawing.cards import Card
from frustumviz.drawing.style import Rgba, Style, faded

from ..overrides import contained
from ..painting.boxes import paint_box
from ..painting.cards import Place
from ..painting.paragraphs import paragraph
from ..painting.primitives import colour
from ..store import Store

_HOLD_MS, _FADE_MS, _OPACITY = 900, 400, 0.14


def _changed_places(before: Card, after: Card) -> set[Place]:
    return {
        (down, across)
        for down, (old, new) in enumerate(zip(before.rows, after.rows, strict=True))
        for across in range(4)
        if old[across].text != new[across].text
    }


class ChangeTint(QObject):
    """It holds for a moment after the last change, and then fades away. `faded_a_step` is called as it does."""

    def __init__(self, parent: QObject, faded_a_step: Callable[[], None]) -> None:
        super().__init__(parent)
        self.places: dict[str, set[Place]] = {}
        self._cards: Mapping[str, Card] = {}
        self._strength, self._faded_a_step = 0.0, faded_a_step
        self._fade = QVariantAnimation(self, startValue=1.0, endValue=0.0, duration=_FADE_MS)
        self._fade.valueChanged.connect(self._weaken)
        self._hold = QTimer(self, singleShot=True, interval=_HOLD_MS)
        self._hold.timeout.connect(self._fade.start)

    def _weaken(self, strength: float) -> None:
        self._strength = strength
        if strength == 0:
            self.places = {}
        self._faded_a_step()

    def forget(self) -> None:
        self._cards, self.places = {}, {}

    def follow(self, cards: Mapping[str, Card]) -> None:
        changed = {name: _changed_places(card, cards[name]) for name, card in self._cards.items()}
        self._cards = cards
        if any(changed.values()):
            self._fade.stop()
            self._hold.start()
            self.places, self._strength = changed, 1.0

    def tints(self, name: str, style: Style) -> dict[Place, Rgba]:
        return dict.fromkeys(self.places.get(name, ()), faded(style.accent, _OPACITY * self._strength))


class Key(QWidget):
    def __init__(self, store: Store) -> None:
        super().__init__()
        self._store, self._scale = store, 1.0
        self.setAccessibleName(
            "Key: a tint marks a cell that has just changed, and bars one that depends on near or far"
        )

    def set_scale(self, scale: float) -> None:
        self._scale = scale
        self.setFixedHeight(round(16 * scale))

    @contained
    def paintEvent(self, event: QPaintEvent) -> None:
        style, x = self._store.look.style, 0.0
        entries = (
            (faded(style.accent, _OPACITY), 12, "just changed"),
            (style.near, 2, "depends on near"),
            (style.far, 2, "depends on far"),
        )
        with QPainter(self) as painter:
            painter.scale(self._scale, self._scale)
            for ink, height, words in entries:
                painter.fillRect(QRectF(x, 8 - height / 2, 16, height), colour(ink))
                paint_box(painter, box := paragraph(words).box, x + 21, 0, style.muted, style)
                x += box.width + 37
