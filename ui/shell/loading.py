"""Reading a file on another thread, with progress and cancel."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QElapsedTimer, QObject, QTimer
from PySide6.QtWidgets import QProgressBar

from frustumviz.errors import InputError, Progress
from frustumviz.formats.opening import Opened
from frustumviz.panes.observer import framed
from frustumviz.scenes.simplify import rough

from ..jobs import Job
from ..widgets.parts import sentence
from .notices import Notices

# A file that opens sooner needs no progress bar, which would only jolt the panes.
_QUICK_MS = 300


def _made_ready(read: Callable[[Progress], Opened], progress: Progress) -> Opened:
    opened = read(progress)
    progress(1.0)
    # Otherwise the window would wait for them. Both keep what they work out about the scene.
    rough(opened.pipeline.scene)
    framed(opened.pipeline)
    return opened


class Loader(QObject):
    def __init__(self, notices: Notices) -> None:
        super().__init__(notices)
        self._notices = notices
        self._running: tuple[Job[Opened], str, Callable[[Opened], None]] | None = None
        self._bar: QProgressBar | None = None
        self._since_start = QElapsedTimer()
        self._watch = QTimer(self, interval=40)
        self._watch.timeout.connect(self._look)

    @property
    def busy(self) -> bool:
        return self._running is not None

    def start(self, name: str, read: Callable[[Progress], Opened], done: Callable[[Opened], None]) -> None:
        self.cancel()
        self._notices.withdraw("failure")
        self._running = (Job(partial(_made_ready, read)), name, done)
        self._watch.start()
        self._since_start.start()

    def cancel(self) -> None:
        if self._running is not None:
            self._running[0].cancelled = True
        self._running = self._bar = None
        self._watch.stop()
        self._notices.withdraw("loading")

    def _look(self) -> None:
        if self._running is None:
            return
        job, name, done = self._running
        if job.result.done():
            self.cancel()
            try:
                done(job.result.result())
            except InputError as error:
                self._notices.post("failure", sentence(f"Not opened. {error}"), error=True)
            return
        if self._bar is None and self._since_start.elapsed() < _QUICK_MS:
            return
        if self._bar is None:
            self._bar = QProgressBar(textVisible=False)
            self._bar.setFixedSize(220, 14)
            self._bar.setAccessibleName("Progress")
            self._notices.post("loading", f"Opening {name}…", {"Cancel": self.cancel}, extra=self._bar)
        self._bar.setValue(round(100 * job.share))
