"""Small makers of labels, buttons and layouts."""

import html
from collections.abc import Callable
from typing import TypeVar

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import (
    QAbstractButton,
    QApplication,
    QBoxLayout,
    QFrame,
    QHBoxLayout,
    QLabel,
    QLayout,
    QLineEdit,
    QPushButton,
    QScrollArea,
    QSizePolicy,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from frustumviz.text import capitalised

from ..overrides import contained, contained_giving

Box = TypeVar("Box", bound=QBoxLayout)
Button = TypeVar("Button", bound=QAbstractButton)
# None is a stretch, and a pair is an item with its share of the room.
Item = QWidget | QLayout | None | tuple[QWidget | QLayout, int]


def sentence(text: str) -> str:
    """An error's words, which start small so that they can follow a name."""
    return capitalised(text) + "." * (not text.endswith((".", "?", "…")))


def plain_tip(text: str) -> str:
    """Qt would take a tooltip that looks like HTML for HTML, and names come from files."""
    return f"<qt>{html.escape(text)}</qt>" if text else ""


def set_tip(widget: QWidget, text: str) -> None:
    widget.setToolTip(plain_tip(text))


def set_role(widget: QWidget, role: str) -> None:
    """Roles are styled in style.qss."""
    if widget.property("role") != role:
        widget.setProperty("role", role)
        widget.style().polish(widget)


def label(text: str = "", role: str = "", *, wrap: bool = False) -> QLabel:
    """Always plain text."""
    made = QLabel()
    made.setTextFormat(Qt.TextFormat.PlainText)
    made.setText(text)
    made.setProperty("role", role)
    if wrap:
        made.setWordWrap(True)
        made.setAlignment(Qt.AlignmentFlag.AlignTop | Qt.AlignmentFlag.AlignLeft)
        made.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        made.setMinimumWidth(1)
    return made


class Readout(QWidget):
    """One line that changes in every frame of a drag. A bare label would have its layout redone each time."""

    def __init__(self, role: str) -> None:
        super().__init__()
        self.words = label(" ", role)
        self.words.setParent(self)
        self.words.setIndent(2)

    @contained_giving(QSize())
    def minimumSizeHint(self) -> QSize:
        return QSize(1, self.words.sizeHint().height())

    @contained_giving(QSize())
    def sizeHint(self) -> QSize:
        return self.minimumSizeHint()

    @contained
    def resizeEvent(self, event: QResizeEvent) -> None:
        self.words.resize(event.size())


def _wired(made: Button, text: str, tip: str, act: Callable[[], object], role: str) -> Button:
    made.setText(text.replace("&", "&&"))
    made.setAccessibleName(text if any(map(str.isalnum, text)) else tip)
    made.setProperty("role", role)
    # A click should not move the keyboard's focus, whose mark would then linger.
    made.setFocusPolicy(Qt.FocusPolicy.TabFocus)
    set_tip(made, tip)
    made.clicked.connect(lambda: act())
    return made


def button(text: str, tip: str, act: Callable[[], object], role: str = "") -> QPushButton:
    return _wired(QPushButton(), text, tip, act, role)


def tool(text: str, tip: str, act: Callable[[], object], role: str = "") -> QToolButton:
    return _wired(QToolButton(), text, tip, act, role)


def _filled(box: Box, items: tuple[Item, ...], spacing: int, margin: int) -> Box:
    box.setSpacing(spacing)
    box.setContentsMargins(margin, margin, margin, margin)
    for item in items:
        part, share = item if isinstance(item, tuple) else (item, 0)
        if part is None:
            box.addStretch(1)
        elif isinstance(part, QWidget):
            box.addWidget(part, share)
        else:
            box.addLayout(part, share)
    return box


def row(*items: Item, spacing: int = 6, margin: int = 0) -> QHBoxLayout:
    return _filled(QHBoxLayout(), items, spacing, margin)


def column(*items: Item, spacing: int = 3, margin: int = 0) -> QVBoxLayout:
    return _filled(QVBoxLayout(), items, spacing, margin)


def holding(layout: QLayout, width: int | None = None) -> QWidget:
    made = QWidget()
    made.setLayout(layout)
    if width is not None:
        made.setFixedWidth(width)
    return made


def take_typing() -> None:
    """A field takes its text when it loses the focus, which a shortcut or a menu does not make it do."""
    if isinstance(field := QApplication.focusWidget(), QLineEdit) and field.isModified():
        field.clearFocus()


def rule() -> QFrame:
    """A hairline, across a column or down a row."""
    made = QFrame()
    made.setProperty("role", "rule")
    made.setMinimumSize(1, 1)
    return made


def scrolling(widget: QWidget) -> QScrollArea:
    area = QScrollArea()
    area.setWidgetResizable(True)
    area.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    area.setWidget(widget)
    area.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
    return area
