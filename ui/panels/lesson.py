"""A lesson's column. The user's own work waits in the store until the lesson ends."""

from PySide6.QtCore import QEvent, QObject, Qt, QTimer, Signal

from frustumviz.document.pipeline import Pipeline
from frustumviz.drawing.markup import escaped
from frustumviz.lessons.layout import needs_everything, stepping_button, wanted_stage
from frustumviz.lessons.library import following, path_of
from frustumviz.lessons.progress import Progress
from frustumviz.text import one_line
from frustumviz.topics.declaration import Focus

from .. import settings
from ..overrides import contained_giving
from ..store import Store
from ..widgets.dots import Dots
from ..widgets.live import Live
from ..widgets.parts import button, column, holding, row, rule, scrolling, set_role, tool
from ..widgets.prose import Prose
from .lesson_page import Page

# The column's share of the window, and its width beside the whole layout.
_SHARE, _PRESENTED_SHARE, _NARROW, _MARGIN = 0.27, 0.35, 290, 16
# The text is as large as this many pixels of the column allow, unless the step is too long for that.
_WIDTH_PER_PX, _LEAST_PX = 23, 12
_BELOW_SHARE, _PANEL_SHARE = 0.33, 0.4


class LessonPanel(Live):
    # The path of the built-in lesson that comes next.
    chosen = Signal(object)
    # The stage that a clicker would have the morph played to.
    stage_wanted = Signal(float)
    progress: Progress
    page: Page

    def __init__(self, store: Store) -> None:
        super().__init__(store)
        # Whether the topic's whole layout is beside the text, and whether the user asked for that.
        self._everything = self._asked = False
        self._built_for: object = None
        self._remembered: set[int] = set()
        # Whether a clicker has played the morph, or pressed the button, in this step.
        self._performed = False
        self.title, self.dots = Prose(store, role="strong"), Dots(store)
        self.leave = tool("Leave", "End the lesson, and go back to your own work", store.end_lesson, "quiet")
        self.toggle = tool("", "Show or hide the other panes, the sidebar and the tabs", self._toggle, "quiet")
        self.back, self.next = button("Back", "Go back a step", self._go_back), button("Skip", "Go on", self._go_on)
        self.back.setFixedSize(84, 32)
        self.next.setFixedSize(_NARROW - 2 * _MARGIN - 92, 32)
        self.warning = Prose(store, px=14)
        self.restore = button("Restore the step", "Go back to what the step was showing", self._restore, "primary")
        self._astray = holding(column(self.warning, row(self.restore, None), None, spacing=10))
        self._scroller = scrolling(holding(column()))
        self._scroller.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        bar = self._scroller.verticalScrollBar()
        # After a very long text, what is said afterwards would be out of sight.
        bar.rangeChanged.connect(lambda _, end: bar.setValue(end if self.page.verdict.text() else 0))
        inner = column(
            row((self.dots, 1), self.toggle, self.leave, spacing=4),
            self.title,
            (self._scroller, 1),
            (self._astray, 1),
            row(self.back, self.next, None, spacing=8),
            spacing=10,
        )
        inner.setContentsMargins(_MARGIN, 10, _MARGIN, 10)
        self.setLayout(row((inner, 1), rule(), spacing=0))
        # The page is not built again in the middle of a layout.
        self._refit = QTimer(self, singleShot=True, interval=0)
        self._refit.timeout.connect(self._refresh_if_seen)
        self.hide()

    def begin(self, pipeline: Pipeline) -> None:
        """An `InputError` says what is wrong with the document's lesson."""
        self.progress = Progress(pipeline)
        if (path := path_of(self.progress.lesson)) is not None and not settings.is_finished(path):
            steps = range(len(self.progress.lesson.steps))
            self.progress.solved = {*settings.preferences().solved_steps.get(path.name, ())} & {*steps}
        self._asked, self._remembered = False, set(self.progress.solved)
        self.title.setText(escaped(one_line(self.progress.lesson.title)))
        for each in (self, self.window()):
            each.installEventFilter(self)
        self._enter()
        self.show()

    def step_by(self, direction: int) -> None:
        """A clicker first shows the answer or the conclusion, and then goes on. It never changes a value."""
        attempt = self.progress.attempt
        if direction < 0:
            self._step_back()
        elif attempt.concluded or attempt.broken or not (attempt.step.choices or attempt.step.afterwards):
            # One press too many should not end the lesson in front of the class.
            if not self.progress.at_end or following(self.progress.lesson):
                self._go_on(onwards=True)
        elif not self._perform():
            attempt.conclude()
            self._arrange()

    def _perform(self) -> bool:
        """Play the morph or press the stepping button, if that is the task and some of it is left."""
        store, step = self.store, self.progress.attempt.step
        if (stage := wanted_stage(step)) is not None and not self._performed:
            self.stage_wanted.emit(stage)
        elif (stepper := stepping_button(step)) is not None and stepper.enabled(store.pipeline):
            store.attempt(lambda: stepper.edit(store.pipeline), stepper.tip)
        else:
            return False
        self._performed = True
        return True

    def _step_back(self) -> None:
        attempt = self.progress.attempt
        if self._performed:
            self.progress.restart()
            self._enter()
        elif attempt.concluded and not attempt.met:
            attempt.take_back()
            self._arrange()
        else:
            self.back.click()

    def _enter(self) -> None:
        attempt, self._performed = self.progress.attempt, False
        self._everything = self._asked or needs_everything(attempt.step, attempt.topic)
        self.store.show_lesson(attempt.pipeline)
        self._arrange()

    def _arrange(self) -> None:
        step, layout = self.progress.attempt.step, self.progress.attempt.layout
        share = _PANEL_SHARE if step.show is None else _BELOW_SHARE
        asking = bool(step.choices) and not self.progress.attempt.concluded
        self.store.set_focus(
            None
            if self._everything
            else Focus(layout.panes, layout.below, layout.scrubber, share, asking, layout.inside)
        )
        # A control in the text needs no pointing out.
        self.store.spotlight(step.highlight if self._everything or step.highlight not in layout.inside else None)
        self.toggle.setText("Show less" if self._everything else "Show everything")
        self.toggle.setAccessibleName(self.toggle.text())
        self.refresh()

    def _toggle(self) -> None:
        self._everything = self._asked = not self._everything
        self._arrange()

    def _restore(self) -> None:
        self.store.put(self.progress.attempt.pipeline, "Restore the step")

    def _answer(self, choice: int) -> None:
        self.progress.attempt.answer(choice)
        self._arrange()

    def _go_back(self) -> None:
        self.progress.go_back()
        self._enter()

    def _go_on(self, *, onwards: bool = False) -> None:
        progress = self.progress
        if not progress.at_end:
            progress.go_on()
            self._enter()
        elif (onwards or progress.attempt.concluded) and (path := following(progress.lesson)) is not None:
            self.chosen.emit(path)
        else:
            self.store.end_lesson()

    def _next_title(self) -> str:
        if not self.progress.attempt.concluded:
            return "Skip"
        if not self.progress.at_end:
            return "Next"
        return "Finish" if following(self.progress.lesson) is None else "Next lesson"

    def _build_page(self) -> None:
        """In the largest text that leaves room for all that the step may say."""
        store, attempt = self.store, self.progress.attempt
        share = _PRESENTED_SHARE if store.presenting else 0 if self._everything else _SHARE
        width = max(_NARROW, round(share * self.window().width()))
        if (key := (attempt, attempt.layout, store.presenting, width, self.height())) == self._built_for:
            return
        self._built_for = key
        self.setFixedWidth(width)
        if self._scroller.isAncestorOf(self.window().focusWidget() or self):
            # Or it would pass to some button, which the space bar would then press.
            self.setFocus()
        largest, inner = round(width / _WIDTH_PER_PX), width - 2 * _MARGIN - 1
        self.title.set_size(1.15 * largest)
        room = (
            self.height() - self.title.heightForWidth(inner) - self.next.height() - self.leave.sizeHint().height() - 50
        )
        for px in range(largest, _LEAST_PX - 1, -1):
            self.page = Page(store, attempt, self._answer, markup=self.progress.lesson.markup, px=px, width=inner)
            # The page before may be the one whose button is being clicked.
            self._scroller.takeWidget().deleteLater()
            self._scroller.setWidget(self.page)
            if self.page.wanted_height(inner) <= room:
                break

    @contained_giving(False)
    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Resize:
            self._refit.start()
        return False

    def refresh(self) -> None:
        if not self.store.in_lesson:
            self.hide()
            return
        progress, attempt = self.progress, self.progress.attempt
        progress.observe(self.store.pipeline)
        if progress.solved != self._remembered:
            self._remembered = set(progress.solved)
            if (path := path_of(progress.lesson)) is not None:
                settings.remember_progress(path, progress.solved, finished=progress.finished)
        if (marks := {} if attempt.broken else attempt.layout.marks) != self.store.marks:
            self.store.mark(marks)
        self._build_page()
        self.page.refresh()
        self._scroller.setVisible(attempt.broken is None)
        self._astray.setVisible(attempt.broken is not None)
        self.warning.setText(f"You have changed {attempt.broken}, so this step's words may no longer fit the screen.")
        self.dots.show_steps([index in progress.solved for index in range(len(progress.lesson.steps))], progress.index)
        self.back.setEnabled(progress.index > 0)
        self.next.setText(self._next_title())
        self.next.setAccessibleName(self.next.text())
        set_role(self.next, "primary" if attempt.concluded else "")
