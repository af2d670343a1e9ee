"""Buttons that play something: a list of shots, or an animation of the document as one undo step."""

from collections.abc import Callable, Iterable
from typing import NamedTuple

from msgspec.structs import replace
from PySide6.QtCore import QElapsedTimer, Qt, QTimer
from PySide6.QtGui import QHideEvent
from PySide6.QtWidgets import QPushButton

from frustumviz.document.model import Document

from ..overrides import contained
from ..store import Store
from .parts import set_tip

# From the share played, 0..1, to the document then; and how many seconds it lasts.
Film = tuple[Callable[[float], Document], float]

_FRAME_MS = 16


class Shot(NamedTuple):
    """`show` is given the share played, 0..1. A shot without one is a rest, in which nothing runs."""

    seconds: float
    show: Callable[[float], None] | None = None


class PlayButton(QPushButton):
    def __init__(self, store: Store, name: str, tip: str, shots: Callable[[], Iterable[Shot]]) -> None:
        super().__init__(name)
        self._store, self._name, self._make_shots = store, name, shots
        self._shots: list[Shot] = []
        self._revision = 0
        self._clock = QElapsedTimer()
        self._timer = QTimer(self, timerType=Qt.TimerType.PreciseTimer)
        self._timer.timeout.connect(self._advance)
        self.setAccessibleName(tip)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        set_tip(self, tip)
        self.clicked.connect(self.toggle_playing)
        store.changed.connect(self._stop_if_overtaken)

    @property
    def playing(self) -> bool:
        return bool(self._shots)

    def toggle_playing(self) -> None:
        if self.playing:
            self.stop()
        # Hidden, its shortcut still works.
        elif self.isVisible():
            self.play(self._make_shots())

    def play(self, shots: Iterable[Shot]) -> None:
        self._shots, self._revision = list(shots), self._store.revision
        self.setMinimumWidth(self.width())
        self.setText("Stop")
        self._begin_shot()

    def stop(self) -> None:
        self._shots = []
        self._timer.stop()
        self.setText(self._name)
        self._store.release(self)

    def _begin_shot(self) -> None:
        if not self._shots:
            self.stop()
            return
        seconds, show = self._shots[0]
        self._clock.start()
        self._timer.start(round(1000 * seconds) if show is None else _FRAME_MS)

    def _stop_if_overtaken(self) -> None:
        """Any other edit, or an undo, takes over."""
        if self.playing and self._store.revision != self._revision:
            self.stop()

    def _advance(self) -> None:
        self._stop_if_overtaken()
        if not self.playing:
            return
        (seconds, show), share = self._shots[0], 1.0
        if show is not None:
            share = min(1.0, self._clock.elapsed() / max(1.0, 1000 * seconds))
            show(share)
            self._revision = self._store.revision
        if share == 1:
            del self._shots[:1]
            self._begin_shot()

    @contained
    def hideEvent(self, event: QHideEvent) -> None:
        self.stop()


class Player(PlayButton):
    """Stopped part of the way, it leaves one undo step. A film that comes back to its start leaves none."""

    def __init__(self, store: Store, name: str, tip: str, film: Callable[[], Film]) -> None:
        super().__init__(store, name, tip, self._one_shot)
        self._make_film = film

    def _one_shot(self) -> list[Shot]:
        store, (frame, seconds) = self._store, self._make_film()

        def show(share: float) -> None:
            # The panes may be orbited while it plays.
            if not store.attempt(lambda: replace(frame(share), view=store.document.view), self._name, moving=True):
                self.stop()

        store.hold(self, passing=True)
        return [Shot(seconds, show)]
