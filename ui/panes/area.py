"""The panes in their places. Any one can fill the area."""

from functools import partial

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QToolButton, QWidget

from frustumviz.panes.kinds import SCENE_PANES, Arrangement, PaneKind
from frustumviz.panes.observer import VIEWS

from ..overrides import contained_giving
from ..store import Store
from ..widgets.parts import column, holding, row, tool
from ..widgets.splitter import Splitter
from .flat import FlatPane
from .gl_pane import GLPane
from .pane import Pane
from .scene import OrbitPane, ViewportPane, WorldPane
from .scrubber import Scrubber


class PaneArea(QWidget):
    def __init__(self, store: Store, dragged: dict[str, list[int]]) -> None:
        super().__init__()
        self.store, self._dragged = store, dragged
        self.world, self.cube, self.viewport = WorldPane(store), OrbitPane(store), ViewportPane(store)
        self.scrubber = Scrubber(store)
        # Those that are arranged now.
        self.panes: list[Pane] = []
        self.maximised: Pane | None = None
        self._maximisers: dict[Pane, QToolButton] = {}
        self._arrangement = Arrangement()
        self._made: dict[str, Pane] = {pane.kind.name: pane for pane in (self.world, self.cube, self.viewport)}
        self._under_world, self._under_all = column((self.world, 1), self.scrubber, spacing=0), column()
        self._with_scrubber, self._foot = holding(self._under_world), holding(self._under_all)
        self.across = Splitter(Qt.Orientation.Horizontal, dragged)
        self.columns: list[Splitter] = []
        self.setLayout(column((self.across, 1), self._foot, spacing=0))
        for pane in self._made.values():
            self._add_buttons(pane)

    def _pane(self, kind: PaneKind) -> Pane:
        if kind.name not in self._made:
            maker = OrbitPane if kind.stage else GLPane if kind.has_scene else FlatPane
            self._made[kind.name] = maker(self.store, kind)
            self._add_buttons(self._made[kind.name])
        self._made[kind.name].show_kind(kind)
        return self._made[kind.name]

    def _holder(self, pane: Pane) -> QWidget:
        return self._with_scrubber if pane is self.world else pane

    def arrange(self, arrangement: Arrangement) -> None:
        """The same panes in the same places keep the sizes that the user gave them."""
        before, self._arrangement = self._arrangement, arrangement
        self.panes = [self._pane(kind) for kind in arrangement.kinds]
        if (before.names, before.shares) == (arrangement.names, arrangement.shares):
            return
        while len(self.columns) < len(arrangement.columns):
            self.columns.append(Splitter(Qt.Orientation.Vertical, self._dragged))
            self.across.addWidget(self.columns[-1])
        for stack, names in zip(self.columns, arrangement.names, strict=False):
            for index, name in enumerate(names):
                stack.insertWidget(index, self._holder(self._made[name]))
        self._place_scrubber()
        self.reset_layout()

    def _place_scrubber(self) -> None:
        """Under a narrow World pane, it would push the main pane aside."""
        shares = self._arrangement.shares
        own = [share for share, names in zip(shares, self._arrangement.names, strict=True) if "world" in names]
        place = self._under_all if own and own[0] < max(shares) else self._under_world
        if place.indexOf(self.scrubber) < 0:
            place.addWidget(self.scrubber)

    def _add_buttons(self, pane: Pane) -> None:
        buttons = []
        if isinstance(pane, OrbitPane):
            for side in VIEWS:
                buttons.append(
                    tool(side.capitalize(), f"Look from the {side}", partial(pane.look_from, side), "floating")
                )
            buttons.append(tool("Frame", "Show the whole subject, from the usual side", pane.frame, "floating"))
        tip = f"Maximise or restore the {pane.kind.title} pane"
        self._maximisers[pane] = tool("□", tip, partial(self.toggle_maximised, pane), "floating")
        pane.buttons = holding(row(*buttons, self._maximisers[pane], spacing=0))
        pane.buttons.setParent(pane)
        # Being opaque, they need no repainting when the picture under them changes.
        pane.buttons.setBackgroundRole(QPalette.ColorRole.Base)
        pane.buttons.setAutoFillBackground(True)
        pane.buttons.setCursor(Qt.CursorShape.ArrowCursor)
        pane.buttons.adjustSize()
        pane.installEventFilter(self)

    @contained_giving(False)
    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Resize and isinstance(watched, Pane) and watched.buttons is not None:
            watched.buttons.adjustSize()
            watched.buttons.setGeometry(watched.buttons_place())
        return False

    def toggle_maximised(self, pane: Pane | None) -> None:
        self.maximised = None if pane is self.maximised else pane
        shown = self.panes if self.maximised is None else [self.maximised]
        for each, button in self._maximisers.items():
            self._holder(each).setVisible(each in shown)
            button.setText("▣" if each is self.maximised else "□")
        self._foot.setVisible(self.world in shown)
        for stack in self.columns:
            stack.setVisible(any(self._holder(each).parent() is stack for each in shown))

    def toggle_chosen(self) -> None:
        """The pane that has the focus, or else the pointer."""
        chosen = max(self.panes, key=lambda pane: (pane.hasFocus(), pane.underMouse()), default=None)
        self.toggle_maximised(self.maximised or chosen)

    def reset_layout(self) -> None:
        self.toggle_maximised(None)

        names = self._arrangement.names
        # The opening picture's are called "across" and "right".
        usual = names == SCENE_PANES.names
        self.across.share_out("across" if usual else f"across {names}", self._arrangement.shares)
        for stack, held in zip(self.columns, names, strict=False):
            stack.share_out("right" if usual and len(held) > 1 else f"column {held}", [1] * len(held))

    def release(self) -> None:
        for pane in self._made.values():
            if isinstance(pane, GLPane):
                pane.release()
