"""The stage scrubber: drag, play or step the scene through the pipeline."""

import math
from collections.abc import Iterator

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QKeyEvent, QMouseEvent, QPainter, QPaintEvent

from frustumviz.controls.placement import STAGE
from frustumviz.document.model import STAGES, WORLD_STAGE
from frustumviz.drawing.style import faded
from frustumviz.panes.animations import MOVE_SECONDS, REST_SECONDS
from frustumviz.panes.morph import OPERATIONS

from ..overrides import contained
from ..painting.primitives import TEXT_PX, colour, font, text_width
from ..store import Store
from ..widgets.live import Live
from ..widgets.parts import row, set_tip
from ..widgets.player import PlayButton, Shot
from ..widgets.slider import Slider

_LAST = len(STAGES) - 1
# Within this much of a stage, the knob rests on it.
_DETENT = 0.04


class _Track(Slider):
    def __init__(self, store: Store) -> None:
        super().__init__(store)
        self.set_scale(1.0)
        self.setAccessibleName("Stage")
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        set_tip(self, STAGE.tip)

    def set_scale(self, factor: float) -> None:
        self.scale, self.inset = factor, 28.0 * factor
        self.setFixedHeight(round(33 * factor))
        self.setMinimumWidth(round(290 * factor))
        self.update()

    @contained
    def mousePressEvent(self, event: QMouseEvent) -> None:
        """A stage's name goes to that stage exactly."""
        if event.position().y() > 19 * self.scale:
            self.setValue(round(round(self.share_at(event.position().x()) * _LAST) / _LAST * self.maximum()))
        else:
            super().mousePressEvent(event)

    @contained
    def keyPressEvent(self, event: QKeyEvent) -> None:
        self.setSingleStep(self.maximum() // (10 * _LAST))
        self.setPageStep(self.maximum() // _LAST)
        super().keyPressEvent(event)

    def paint_marks(self, painter: QPainter) -> None:
        """Between two stages, what leads from one to the other."""
        style, stage = self._store.look.style, self.share * _LAST
        for index, operation in enumerate(OPERATIONS):
            acting = index < stage < index + 1
            width = text_width(operation, bold=acting)
            left = self.x_of((index + 0.5) / _LAST) / self.scale - width / 2
            painter.fillRect(QRectF(left - 4, 2, width + 8, 15), colour(style.panel))
            painter.setFont(font(bold=acting))
            painter.setPen(colour(style.accent if acting else style.muted))
            painter.drawText(QPointF(left, 14), operation)

    @contained
    def paintEvent(self, event: QPaintEvent) -> None:
        style, stage = self._store.look.style, self.share * _LAST
        with QPainter(self) as painter:
            if self._store.spotlit == "stage":
                painter.fillRect(self.rect(), colour(faded(style.accent, 0.15)))
            painter.scale(self.scale, self.scale)
            for index, name in enumerate(STAGES):
                x, here = self.x_of(index / _LAST) / self.scale, abs(stage - index) < 0.5
                painter.fillRect(round(x) - 1, 5, 2, 10, colour(style.accent if index <= stage else style.border))
                painter.setFont(font(bold=here))
                painter.setPen(colour(style.text if here else style.muted))
                painter.drawText(QPointF(x - text_width(name, bold=here) / 2, 29), name)
            self.paint_track(painter, 10)


class Scrubber(Live):
    def __init__(self, store: Store) -> None:
        super().__init__(store)
        self.player = PlayButton(store, "Play", "Play the scene through the pipeline", self._whole_film)
        self.track = _Track(store)
        self.track.valueChanged.connect(self._slid)
        self._spotlit = False
        # Where the last `step` was bound.
        self._goal: int | None = None
        layout = row(self.player, self.track, spacing=2)
        layout.setContentsMargins(8, 1, 2, 0)
        self.setLayout(layout)

    def set_scale(self, factor: float) -> None:
        """The track, the knob, the text and the button, at so many times their usual size."""
        if factor != self.track.scale:
            self.track.set_scale(factor)
            self.player.setMinimumWidth(0)
            size = f"font-size: {round(TEXT_PX * factor)}px; padding: {round(3 * factor)}px {round(9 * factor)}px;"
            self.player.setStyleSheet("" if factor == 1 else f"QPushButton {{ {size} }}")

    def step(self, direction: int) -> bool:
        """Play to the next stage (+1) or the one before (-1), and rest there. False if there is none, or it is hidden.

        Asked again on the way, it goes on to the stage after that.
        """
        stage = self.store.document.stage
        under_way = self._goal if self.player.playing else None
        start = under_way if under_way is not None and (under_way - stage) * direction > 0 else stage
        goal = math.floor(start) + 1 if direction > 0 else math.ceil(start) - 1
        if not (0 <= goal <= _LAST and self.isVisible()):
            return False
        self._goal = goal
        self.player.play([self._move(stage, goal)])
        return True

    def play_to(self, stage: float) -> None:
        self._goal = None
        self.player.play([self._move(self.store.document.stage, stage)])

    def _slid(self) -> None:
        stage = round(self.track.share * _LAST, 3)
        self.store.set_stage(float(round(stage)) if abs(stage - round(stage)) < _DETENT else stage, moving=True)

    def _move(self, start: float, end: float) -> Shot:
        def show(share: float) -> None:
            self.store.set_stage(float(end) if share == 1 else start + share * (end - start), moving=share < 1)

        # One who presses on is in a hurry.
        return Shot(MOVE_SECONDS * min(abs(end - start), 1.5), show)

    def _whole_film(self) -> Iterator[Shot]:
        self._goal, stage = None, self.store.document.stage
        if stage in (WORLD_STAGE, _LAST):
            stage = 0.0
            yield from (self._move(0, 0), Shot(REST_SECONDS))
        for goal in range(math.floor(stage) + 1, _LAST + 1):
            yield self._move(max(stage, goal - 1), goal)
            if goal < _LAST:
                yield Shot(REST_SECONDS)

    def refresh(self) -> None:
        self.track.show_share(self.store.document.stage / _LAST)
        if self._spotlit != (self.store.spotlit == "stage"):
            self._spotlit = not self._spotlit
            self.track.update()
