"""The controls at the left: the sections that the open topic asks for."""

from collections.abc import Collection, Sequence
from functools import partial

from PySide6.QtCore import QCoreApplication, QEvent, Qt, QTimer
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QWidget

from frustumviz.topics import parts
from frustumviz.topics.registry import topic_named

from ..overrides import contained
from ..store import Store
from ..widgets.form import Form
from ..widgets.live import Live
from ..widgets.parts import column, holding, scrolling
from ..widgets.rows import Row
from ..widgets.section import Section

_WIDTH, _CAPTION = 300, 60
_ROW_PX = 24


class Sidebar(Live):
    def __init__(self, store: Store, chosen: dict[str, bool]) -> None:
        super().__init__(store)
        # Whether each section that the user has folded or unfolded is open.
        self.chosen = chosen
        self._built: dict[int, QWidget] = {}
        self._declared: Sequence[parts.Section] = ()
        # The open topic's, by title.
        self.sections: dict[str, Section] = {}
        self._column = column(None, spacing=2)
        self._column.setContentsMargins(6, 3, 6, 3)
        self._scroller = scrolling(holding(self._column))
        self._scroller.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setLayout(column(self._scroller))
        self.setFixedWidth(_WIDTH)
        self._spotlit: str | None = None
        self._kind = ""
        # Once the rows have been laid out.
        self._fitting = QTimer(self, singleShot=True, interval=0)
        self._fitting.timeout.connect(self._fit)
        self.refresh()

    def _opens(self, declared: parts.Section) -> bool:
        return self.chosen.get(
            declared.title, self._has_room(declared) if declared.folded is None else not declared.folded
        )

    def _has_room(self, declared: parts.Section) -> bool:
        if (section := self.sections.get(declared.title)) is None or not self.isVisible():
            return False
        QCoreApplication.sendPostedEvents(None, QEvent.Type.LayoutRequest)
        wanted = 0 if section.header.isChecked() else _ROW_PX * len(declared.parts)
        return self._column.sizeHint().height() + wanted <= self.height()

    def _fit(self) -> None:
        for each in self._declared:
            if each.folded is None:
                self.sections[each.title].header.setChecked(self._opens(each))

    def reset(self) -> None:
        self.chosen.clear()
        self.unfold([each.title for each in self._declared if each.folded is False])
        self._fitting.start()

    @contained
    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fitting.start()

    def _widget(self, declared: parts.Section) -> QWidget:
        if id(declared) not in self._built:
            form = partial(Form, self.store, parts.Column(declared.parts, 2), least_caption=_CAPTION)
            made = self._built[id(declared)] = Section(declared.title, form) if declared.title else form()
            if isinstance(made, Section):
                made.header.setChecked(self._opens(declared))
                made.header.clicked.connect(lambda: self.chosen.update({declared.title: made.header.isChecked()}))
        return self._built[id(declared)]

    def _show(self, declared: Sequence[parts.Section]) -> None:
        self._declared, widgets = declared, [self._widget(each) for each in declared]
        for each in self._built.values():
            if each not in widgets:
                each.hide()
        for index, each in enumerate(widgets):
            self._column.insertWidget(index, each)
            each.show()
        self.sections = {each.header.text(): each for each in widgets if isinstance(each, Section)}
        self._fitting.start()

    def unfolded(self) -> list[str]:
        return [title for title, section in self.sections.items() if section.header.isChecked()]

    def unfold(self, titles: Collection[str]) -> None:
        """These of the open topic's sections, and no others."""
        for title, section in self.sections.items():
            section.header.setChecked(title in titles)

    def reveal(self, key: str) -> None:
        """Unfold and scroll to a control, if it is one of the sidebar's."""
        for declared in self._declared:
            if declared.title and key in parts.keys_in(*declared.parts):
                self.sections[declared.title].header.setChecked(True)
        for found in self.findChildren(Row, key):
            # Once the unfolded section has been laid out.
            QTimer.singleShot(0, found, partial(self._scroller.ensureWidgetVisible, found, 0, 60))

    def refresh(self) -> None:
        store = self.store
        if (declared := topic_named(store.document.view.topic).sections) is not self._declared:
            self._show(declared)
        if store.document.projection.kind != self._kind:
            # Its rows differ.
            self._kind = store.document.projection.kind
            self._fitting.start()
        if store.spotlit != self._spotlit:
            self._spotlit = store.spotlit
            self.reveal(store.spotlit or "")
