"""The verdict on a capture, and Fix it."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import QElapsedTimer, QObject, Qt, QTimer
from PySide6.QtGui import QHideEvent
from PySide6.QtWidgets import QFrame

from frustumviz.captures.report import Report
from frustumviz.document.pipeline import Pipeline
from frustumviz.scenes.repairs import Repair
from frustumviz.text import one_line
from frustumviz.topics.capture.fixing import repairs_of, swung, with_repairs
from frustumviz.topics.capture.shots import has_capture

from ..overrides import contained
from ..store import Store
from ..widgets.live import Live
from ..widgets.parts import button, column, holding, label, row, sentence
from ..widgets.verdict_mark import VerdictMark
from .capture_checker import checker

_SWING_MS, _FRAME_MS = 1800, 16
_MOST_FINDINGS, _LONGEST_FINDING = 2, 240
_INVITATION = (
    "A capture is a set of photos with their cameras: a COLMAP folder, a transforms.json, or the like. "
    "Open one, or drop it on this window."
)
_REPAIRED = "Repaired here, not in the file. File > Export cameras writes a repaired copy."


class Swing(QObject):
    """The edit has been made before it starts, so nothing is lost when it is cut short."""

    def __init__(self, store: Store, parent: QObject) -> None:
        super().__init__(parent)
        self._store, self._revision = store, 0
        self._start: Pipeline | None = None
        self._clock = QElapsedTimer()
        self._timer = QTimer(self, interval=_FRAME_MS, timerType=Qt.TimerType.PreciseTimer)
        self._timer.timeout.connect(self._advance)

    @property
    def playing(self) -> bool:
        return self._start is not None

    def play(self, start: Pipeline) -> None:
        self._start, self._revision = start, self._store.revision
        self._clock.start()
        self._timer.start()
        self._advance()

    def stop(self) -> None:
        if self.playing:
            self._start = None
            self._timer.stop()
            self._store.show_in_passing(None)

    def _advance(self) -> None:
        share = self._clock.elapsed() / _SWING_MS
        if self._start is None or share >= 1 or self._store.revision != self._revision:
            self.stop()
        else:
            self._store.show_in_passing(swung(self._start, self._store.pipeline, share))


class VerdictCard(Live):
    def __init__(self, store: Store) -> None:
        super().__init__(store)
        self.swing = Swing(store, self)
        self.mark, self.verdict = VerdictMark(), label(role="strong", wrap=True)
        self.detail, self._repaired = label(wrap=True), label(_REPAIRED, "muted", wrap=True)
        self.others = label(role="muted", wrap=True)
        self.fix = button("Fix it", "Put the cameras right. The file stays as it is.", self._fix, "primary")
        self._original = button("Show the fault", "Go back to the file's own cameras", self._show_fault)
        self._openers = holding(
            row(
                button(
                    "Open a folder…", "Open a capture's folder", partial(store.commanded.emit, "open folder"), "primary"
                ),
                button("Open a file…", "Open a file of cameras", partial(store.commanded.emit, "open")),
                None,
            )
        )
        self._actions = holding(row(self.fix, self._original, None))
        self._repairs: tuple[Repair, ...] = ()
        card = QFrame()
        card.setProperty("role", "verdict")
        heading = row(column(self.mark, None), (self.verdict, 1), spacing=10)
        self.verdict.setAlignment(Qt.AlignmentFlag.AlignVCenter)
        parts = (heading, self.detail, self._repaired, self._actions, self.others, self._openers)
        card.setLayout(column(*parts, spacing=8, margin=10))
        self.setLayout(column(card))
        checker().finished.connect(self._refresh_if_seen)

    def _repair(self, repairs: tuple[Repair, ...], name: str) -> None:
        start = self.store.pipeline
        if self.store.attempt(lambda: with_repairs(start, repairs), name):
            self.swing.play(start)

    def _fix(self) -> None:
        self._repair(repairs_of(self.store.document) + self._repairs, "Fix it")

    def _show_fault(self) -> None:
        self._repair((), "Show the fault")

    def _say(self, status: str, verdict: str, detail: str = "", others: Sequence[str] = ()) -> None:
        self.mark.show_status(status)
        # A terminal needs the backticks around a file's keys, and here they are clutter.
        self.verdict.setText(verdict.replace("`", ""))
        for each, words in ((self.detail, detail), (self.others, "\n".join(others))):
            each.setText(words.replace("`", ""))
            each.setVisible(bool(words))

    def _report(self, report: Report) -> None:
        status, verdict = report.verdict
        doubted = next((each.repairs for each in report.findings if each.repairs), ())
        self._repairs = report.repairs or doubted
        self.fix.setText("Fix it" if report.repairs else "Try a repair")
        self.fix.setAccessibleName(self.fix.text())
        # The verdict names every fault that can be repaired.
        rest = [each for each in report.findings if not (each.repairs and each.severity == "fault")]
        others = [each.message for each in rest if each.message != verdict]
        shown = [f"Also: {one_line(each, _LONGEST_FINDING)}" for each in others[:_MOST_FINDINGS]]
        shown += [f"And {len(others) - len(shown)} more, which frustumviz check lists."] * (len(others) > len(shown))
        headline, _, proof = verdict.partition(": ")
        self._say(status, sentence(headline), proof and sentence(proof), shown)

    @contained
    def hideEvent(self, event: QHideEvent) -> None:
        self.swing.stop()

    def refresh(self) -> None:
        pipeline, self._repairs = self.store.pipeline, ()
        if not (is_open := has_capture(pipeline)):
            self._say("unknown", "Are your cameras where the photos were taken?", _INVITATION)
        # The check would take frames from the swing.
        elif self.swing.playing or (answer := checker().answer(pipeline.scene)) is None:
            self._say("unknown", "Checking the cameras…")
        elif isinstance(answer, str):
            self._say("unknown", "The cameras could not be checked.", sentence(answer))
        else:
            self._report(answer)
        repaired = is_open and bool(repairs_of(pipeline.document))
        self._openers.setVisible(not is_open)
        self.fix.setVisible(bool(self._repairs))
        self._actions.setVisible(repaired or bool(self._repairs))
        for each in (self._repaired, self._original):
            each.setVisible(repaired)
