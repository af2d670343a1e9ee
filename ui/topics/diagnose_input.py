"""The user's text, and the thread that reads a large one."""

from PySide6.QtCore import QMimeData, QObject, QTimer, Signal
from PySide6.QtWidgets import QPlainTextEdit

from frustumviz.decode.answers import answer_to, kept_answer
from frustumviz.document.model import Pasted

from ..jobs import Job
from ..overrides import contained
from ..painting.primitives import font

# In characters. More would hold the window: to diagnose, and for Qt to lay out.
_QUICK_TO_READ, _LONGEST_SHOWN = 2_000, 20_000


class TextBox(QPlainTextEdit):
    """Of a long text it shows only the start, which cannot be edited."""

    replaced = Signal(str)

    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("Your text")
        self.setPlaceholderText("Paste your camera's code, or its matrices from a log or a debugger.")
        self.setFont(font(mono=True))
        self.setTabChangesFocus(True)
        self.setMinimumHeight(84)
        self._long = ""

    def whole(self) -> str:
        return self._long or self.toPlainText()

    def show_text(self, text: str) -> None:
        if text == self.whole():
            return
        self._long = text if len(text) > _LONGEST_SHOWN else ""
        self.blockSignals(True)
        note = f"[The start of {len(text):,} characters. All are read; too many to edit here.]\n"
        self.setPlainText(note + text[:_LONGEST_SHOWN] if self._long else text)
        self.blockSignals(False)
        self.setReadOnly(bool(self._long))

    @contained
    def insertFromMimeData(self, source: QMimeData) -> None:
        cursor, own = self.textCursor(), self.toPlainText()
        if len(own) + len(source.text()) <= _LONGEST_SHOWN:
            super().insertFromMimeData(source)
        else:
            self.replaced.emit(own[: cursor.selectionStart()] + source.text() + own[cursor.selectionEnd() :])


class Reader(QObject):
    """One text at a time."""

    finished = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._running: Job[object] | None = None
        self._watch = QTimer(self, interval=30)
        self._watch.timeout.connect(self._look)

    def is_ready(self, pasted: Pasted) -> bool:
        """Whether its answer can be had at once. If not, ask again after `finished`."""
        if len(pasted.text) <= _QUICK_TO_READ or kept_answer(pasted) is not None:
            return True
        if self._running is None:
            self._running = Job(lambda _: answer_to(pasted))
            self._watch.start()
        return False

    def _look(self) -> None:
        if (running := self._running) is not None and running.result.done():
            self._running = None
            self._watch.stop()
            running.result.result()
            self.finished.emit()
