"""The state of a window. It flows one way: an edit makes a new document, and every widget reads that."""

from collections.abc import Callable
from dataclasses import replace as replace_fields
from pathlib import Path
from typing import Any, NamedTuple

from msgspec.structs import replace
from PySide6.QtCore import QObject, Qt, QTimer, Signal
from PySide6.QtGui import QUndoCommand, QUndoGroup, QUndoStack

from frustumviz.controls.kinds import Control
from frustumviz.controls.table import CAMERA_CONTROLS
from frustumviz.document.checks import checked
from frustumviz.document.model import Document
from frustumviz.document.paths import with_value
from frustumviz.document.pipeline import Pipeline
from frustumviz.drawing.style import Look
from frustumviz.errors import InputError
from frustumviz.panes.observer import framed
from frustumviz.scenes.model import Scene
from frustumviz.scenes.simplify import is_large
from frustumviz.topics.declaration import Focus

from .overrides import contained

# After this long without a change, a run of wheel turns or key presses has ended.
_SETTLE_MS = 250
# What presentation mode multiplies text and lines by.
_PRESENTING = 1.6


class _State(NamedTuple):
    document: Document
    imported: Scene | None


def _same_work(one: _State, other: _State) -> bool:
    """The view and the stage are saved, but they are ways of looking at the work, not part of it."""
    seen_alike = replace(one.document, view=other.document.view, stage=other.document.stage)
    return one.imported is other.imported and seen_alike == other.document


class _Edit(QUndoCommand):
    def __init__(
        self, text: str, before: _State, after: _State, gesture: int | None, show: Callable[[_State], None]
    ) -> None:
        super().__init__(text)
        self.before, self.after, self.gesture, self._show = before, after, gesture, show

    @contained
    def redo(self) -> None:
        self._show(self.after)

    @contained
    def undo(self) -> None:
        self._show(self.before)


def _with_observer(pipeline: Pipeline) -> Pipeline:
    """Frame the world pane once, so that it holds still while the camera is edited."""
    if pipeline.document.view.world is not None:
        return pipeline
    return pipeline.with_document(with_value(pipeline.document, "view.world", framed(pipeline)))


class Store(QObject):
    # Once for any burst of changes, when the event loop is next free.
    changed = Signal()
    # A sentence for the status bar, and whether it is an error.
    said = Signal(str, bool)
    # What the thing under the pointer does.
    hinted = Signal(str)
    # The name of a menu command that a panel's button stands for.
    commanded = Signal(str)
    _due = Signal()

    def __init__(self, pipeline: Pipeline, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.pipeline = _with_observer(pipeline)
        self._passing: Pipeline | None = None
        self.path: Path | None = None
        self.look = Look(live=True, margins=True)
        self.presenting = False
        self.focus: Focus | None = None
        # The one that was last set or dragged.
        self.control_in_use: Control[Any] = CAMERA_CONTROLS["fov"]
        # Counts every change but those of the view.
        self.revision = 0
        # Counts the times that a whole other document has taken the window.
        self.openings = 0
        # The control under the pointer, and the key of the one that a lesson points at.
        self.hovered: Control[Any] | None = None
        self.spotlit: str | None = None
        # The labels that a lesson puts on objects, by their names.
        self.marks: dict[str, str] = {}
        self.history = QUndoGroup(self)
        self._own_history, self._lesson_history = QUndoStack(self.history), QUndoStack(self.history)
        self.history.setActiveStack(self._own_history)
        self._set_aside: Pipeline | None = None
        # What a lesson's step began with.
        self.step_start: Pipeline | None = None
        self._gesture = 0
        self._holder: object = None
        # The holder whose edits are only passing, and whether the document was saved when it began.
        self._film: object = None
        self._saved_before_film = False
        self._announcing = False
        # A queued signal comes before Qt's repaint. With a timer, the slider would have a frame to itself first.
        self._due.connect(self._announce, Qt.ConnectionType.QueuedConnection)
        self._settling = QTimer(self, singleShot=True, interval=_SETTLE_MS)
        self._settling.timeout.connect(self._settle)

    @property
    def document(self) -> Document:
        return self.pipeline.document

    @property
    def shown(self) -> Pipeline:
        """What the panes draw."""
        return self._passing or self.pipeline

    @property
    def own_work(self) -> Pipeline:
        """The user's document, even while a lesson has the window."""
        return self._set_aside or self.pipeline

    @property
    def unsaved(self) -> bool:
        return not (self._own_history.isClean() or self._saved_before_film)

    @property
    def magnification(self) -> float:
        return _PRESENTING if self.presenting else 1.0

    def _notify(self) -> None:
        if not self._announcing:
            self._announcing = True
            self._due.emit()

    def _announce(self) -> None:
        self._announcing = False
        self.changed.emit()

    def _adopt(self, pipeline: Pipeline) -> None:
        self.pipeline, self._passing = _with_observer(pipeline), None
        self.revision += 1
        self._notify()

    def _show(self, state: _State) -> None:
        """Undoing leaves the stage alone, and the view too unless it brings another scene back."""
        view = self.document.view
        if (
            Pipeline(*state).scene is not self.pipeline.scene
            or state.document.pasted_model != self.document.pasted_model
        ):
            view = replace(view, world=state.document.view.world)
        self._adopt(Pipeline(replace(state.document, view=view, stage=self.document.stage), state.imported))

    # Edits.

    def put(self, pipeline: Pipeline, text: str, *, moving: bool = False) -> None:
        """One undo step; or, while `moving`, part of the step that the same gesture began."""
        pipeline = _with_observer(pipeline)
        if moving:
            self._begin_draft()
        before, after = (_State(each.document, each.imported) for each in (self.pipeline, pipeline))
        if not _same_work(before, after):
            self._record(text, before, after, self._gesture if moving else None)
        self._adopt(pipeline)

    def _record(self, text: str, before: _State, after: _State, gesture: int | None) -> None:
        """Qt could merge a gesture's edits, but PySide would never free those that were merged, nor their scenes."""
        stack = self.history.activeStack()
        may_merge = gesture is not None and stack.canUndo() and not (stack.canRedo() or stack.isClean())
        last = stack.command(stack.index() - 1) if may_merge else None
        if not isinstance(last, _Edit) or (last.gesture, last.text()) != (gesture, text):
            stack.push(_Edit(text, before, after, gesture, self._show))
        elif _same_work(last.before, after):
            # A gesture that ends where it began is no edit. Undoing an obsolete command only removes it.
            last.setObsolete(True)
            stack.undo()
        else:
            last.after = after

    def edit(self, document: Document, text: str, *, moving: bool = False) -> None:
        self.put(self.pipeline.with_document(checked(document)), text, moving=moving)

    def set(self, control: Control[Any], value: object, *, moving: bool = False) -> None:
        self.put(self.pipeline.with_document(control.with_value(self.pipeline, value)), control.label, moving=moving)
        self.use(control)

    def attempt(self, change: Callable[[], Document], text: str, *, moving: bool = False) -> bool:
        """An edit that has no place of its own for a refusal, which goes to the status bar."""
        try:
            self.edit(change(), text, moving=moving)
        except InputError as error:
            self.said.emit(str(error), True)
            return False
        return True

    # Gestures.

    def hold(self, holder: object, *, passing: bool = False) -> None:
        """A drag or an animation begins, and takes over from any other. It is one undo step, however long it lasts.

        What is `passing` counts as unsaved work only if it is still there on release.
        """
        # Orbiting a pane must not cut a film's undo step in two, or its way back would not cancel its way there.
        if passing or self._film is None:
            self._gesture += 1
        if passing:
            self._film, self._saved_before_film = holder, not self.unsaved
        self._holder = holder

    def release(self, holder: object) -> None:
        if holder is self._film:
            self._film, self._saved_before_film = None, False
            self._notify()
        if holder is self._holder:
            self._holder = self._film
            if self._film is None:
                self._gesture += 1
                self._settling.start()

    def _begin_draft(self) -> None:
        self.restyle(rough=True)
        self._settling.start()

    def draft_if_large(self) -> None:
        """The hand is moving, though not dragging. A large scene must not be drawn whole for each step of that."""
        if is_large(self.pipeline.scene):
            self._begin_draft()

    def _settle(self) -> None:
        if self._holder is None:
            self._gesture += 1
            self.restyle(rough=False)

    # How it is looked at, which is no edit.

    def set_view(self, *, moving: bool = False, **changes: object) -> None:
        if moving:
            self._begin_draft()
        self.pipeline = _with_observer(
            self.pipeline.with_document(replace(self.document, view=replace(self.document.view, **changes)))
        )
        self._notify()

    def show_in_passing(self, pipeline: Pipeline | None) -> None:
        """A frame on the way to the present state, for the panes alone. Any edit ends it."""
        self._passing = pipeline
        self._notify()

    def set_stage(self, stage: float, *, moving: bool = False) -> None:
        """It takes the world pane back from a derivation's factor, and that much is an edit."""
        if self.document.derivation.factor is not None:
            self.edit(with_value(self.document, "derivation.factor", None), "Leave the factor")
        if moving:
            self._begin_draft()
        else:
            self._settle()
        self._adopt(self.pipeline.with_document(checked(replace(self.document, stage=stage))))

    def restyle(self, **changes: Any) -> None:
        look = replace_fields(self.look, **changes)
        if look != self.look:
            self.look = look
            self._notify()

    def hover(self, control: Control[Any] | None, part: str | None) -> None:
        if control is not self.hovered:
            self.hovered = control
            self._notify()
        if part != self.look.highlight:
            self.draft_if_large()
        self.restyle(highlight=part)

    def spotlight(self, key: str | None) -> None:
        self.spotlit = key
        self._notify()

    def use(self, control: Control[Any]) -> None:
        self.control_in_use = control
        self._notify()

    def set_focus(self, focus: Focus | None) -> None:
        self.focus = focus
        self._notify()

    def mark(self, marks: dict[str, str]) -> None:
        self.marks = marks
        self._notify()

    def present(self, presenting: bool) -> None:
        self.presenting = presenting
        self._notify()

    # Whole documents.

    def start_over(self, pipeline: Pipeline, path: Path | None, *, unsaved: bool = False) -> None:
        self.end_lesson()
        self._own_history.clear()
        if unsaved:
            self._own_history.resetClean()
        self.path = path
        self._adopt(pipeline)

    def mark_saved(self, path: Path) -> None:
        self.path, self._saved_before_film = path, False
        self._own_history.setClean()
        self._notify()

    @property
    def in_lesson(self) -> bool:
        return self._set_aside is not None

    def show_lesson(self, pipeline: Pipeline) -> None:
        """Show a lesson's document, and keep the user's work and its history aside."""
        self._set_aside, self.step_start = self.own_work, pipeline
        self.openings += 1
        self._lesson_history.clear()
        self.history.setActiveStack(self._lesson_history)
        self._adopt(pipeline)

    def end_lesson(self) -> None:
        self._adopt(self.own_work)
        self.openings += 1
        self._set_aside = self.focus = self.step_start = None
        self.history.setActiveStack(self._own_history)
        self._lesson_history.clear()
        self.spotlight(None)
        self.mark({})
