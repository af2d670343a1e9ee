"""The window: its parts, and the events that concern all of it."""

from PySide6.QtCore import QByteArray, QEvent, Qt, QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QGuiApplication, QIcon, QKeyEvent, QStatusTipEvent
from PySide6.QtWidgets import QMainWindow

from frustumviz.document.pipeline import Pipeline
from frustumviz.document.scene_edits import new_document
from frustumviz.text import one_line
from frustumviz.topics.registry import topic_named

from .. import settings
from ..app import application
from ..overrides import contained, contained_giving
from ..panels.topic_bar import TopicBar
from ..store import Store
from ..theme import dressing_afterwards, icon_path, style_named
from ..widgets.parts import column, holding, row, rule
from .clicker import Clicker
from .commands import Commands, show_theme
from .files import Files
from .lens_notice import LensNotice
from .recovery import Recovery
from .size_notice import SizeNotice
from .status import Status
from .teaching import Teaching
from .workspace import Workspace

_USUAL_SIZE = (1600, 940)
_BUTTONS = ("undo", "redo", "paste", "export")


class Window(QMainWindow):
    def __init__(self, pipeline: Pipeline | None = None) -> None:
        remembered = settings.preferences()
        with dressing_afterwards(application(), style_named(remembered.theme)):
            super().__init__()
            self.store = store = Store(pipeline or Pipeline(new_document()), self)
            show_theme(store, remembered.theme)
            self._build(remembered)
        self.setWindowIcon(QIcon(icon_path("app")))
        self.setAcceptDrops(True)
        if not self.restoreGeometry(QByteArray.fromHex(remembered.geometry.encode("ascii", "ignore"))):
            room = self.screen().availableGeometry()
            self.resize(min(_USUAL_SIZE[0], room.width()), min(_USUAL_SIZE[1], room.height() - 30))
        self._presenting = False
        self._lens_notice = LensNotice(store, self.notices)
        self._size_notice = SizeNotice(store, self.notices)
        store.changed.connect(self._refresh)
        store.commanded.connect(self._command)
        application().focusChanged.connect(self._focus_moved)
        QGuiApplication.styleHints().colorSchemeChanged.connect(self._follow_system)
        self._refresh()
        self.area.setFocus()
        QTimer.singleShot(0, self, self.recovery.offer)

    def _build(self, remembered: settings.Preferences) -> None:
        store = self.store
        self.workspace = Workspace(store, dict(remembered.splitters), dict(remembered.sections))
        self.area, self.sidebar, self.notices = self.workspace.area, self.workspace.sidebar, self.workspace.notices
        self.topics, self.status, self.teaching = TopicBar(store), Status(store), Teaching(store, self.workspace)
        self.files = Files(self, store, self.notices, self.teaching.begin)
        self.recovery = Recovery(store, self.notices, self.files)
        self.commands = Commands(self, store, self.workspace, self.files, self.teaching)
        self.commands[remembered.theme].setChecked(True)
        self._clicker = Clicker(self, store, self._step)
        top = row(self.topics, None, self.teaching.offer)
        top.setContentsMargins(6, 0, 6, 0)
        self._top = holding(column(top, rule(), spacing=0))
        foot = row((self.status, 1))
        self._foot = holding(column(rule(), foot, spacing=0))
        self.setCentralWidget(holding(column(self._top, (self.workspace, 1), self._foot, spacing=0)))
        self._corner = holding(row(*map(self.commands.button, _BUTTONS), spacing=4, margin=1))
        # A menu bar at the top of the screen, as on macOS, has no corner.
        if self.menuBar().isNativeMenuBar():
            foot.addWidget(self._corner)
        else:
            self.menuBar().setCornerWidget(self._corner)

    def _follow_system(self) -> None:
        show_theme(self.store, settings.preferences().theme)

    def _command(self, name: str) -> None:
        self.commands[name].trigger()

    def _focus_moved(self) -> None:
        self._clicker.refresh()

    def _step(self, direction: int) -> None:
        if self.store.in_lesson and self.teaching.panel is not None:
            self.teaching.panel.step_by(direction)
        elif (step := topic_named(self.store.document.view.topic).step) is not None:
            self.store.attempt(lambda: step(self.store.pipeline, direction), "Step", moving=True)
        else:
            self.area.scrubber.step(direction)

    def _refresh(self) -> None:
        store = self.store
        name = "Untitled" if store.path is None else one_line(store.path.name).replace("[*]", "")
        self.setWindowTitle(f"{name}[*] – frustumviz")
        if store.unsaved != self.isWindowModified():
            self.setWindowModified(store.unsaved)
        self._lens_notice.refresh()
        self._size_notice.refresh()
        self._top.setVisible(store.focus is None and not store.presenting)
        if store.presenting != self._presenting:
            self._presenting = store.presenting
            self._clicker.refresh()
            self.commands["present"].setChecked(store.presenting)
            self.menuBar().setVisible(not store.presenting)
            self._corner.setVisible(not store.presenting)
            whole = Qt.WindowState.WindowFullScreen
            self.setWindowState(self.windowState() | whole if store.presenting else self.windowState() & ~whole)
            store.said.emit("Space, the arrows or a clicker step. Esc leaves." * store.presenting, False)

    @contained_giving(False)
    def event(self, event: QEvent) -> bool:
        if isinstance(event, QStatusTipEvent):
            self.status.hint(event.tip())
            return True
        return super().event(event)

    @contained
    def keyPressEvent(self, event: QKeyEvent) -> None:
        direction = (event.key() == Qt.Key.Key_Right) - (event.key() == Qt.Key.Key_Left)
        if direction and not self.store.in_lesson and topic_named(self.store.document.view.topic).step is not None:
            self._step(direction)
        elif event.key() != Qt.Key.Key_Escape:
            event.ignore()
        elif self.store.presenting:
            self.store.present(False)
        else:
            self.area.toggle_maximised(None)

    @contained
    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if event.mimeData().hasUrls() or event.mimeData().hasText():
            event.acceptProposedAction()

    @contained
    def dropEvent(self, event: QDropEvent) -> None:
        self.commands.take(event.mimeData())

    @contained
    def closeEvent(self, event: QCloseEvent) -> None:
        # Should the question or the saving fail, the window stays.
        event.ignore()
        if not self.files.may_discard():
            return
        event.accept()
        self.files.loader.cancel()
        self.recovery.end()
        settings.remember(splitters=self.workspace.dragged, sections=self.sidebar.chosen)
        if not self.store.presenting:
            settings.remember(geometry=bytes(self.saveGeometry().data()).hex())
        self.area.release()
