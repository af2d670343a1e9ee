"""A part of the sidebar that folds away, and is built when it first opens."""

from collections.abc import Callable

from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QFont, QPainter, QPaintEvent, QPalette, QPen
from PySide6.QtWidgets import QAbstractButton, QWidget

from ..overrides import contained
from ..painting.primitives import font
from .parts import column


class _Header(QAbstractButton):
    @contained
    def paintEvent(self, event: QPaintEvent) -> None:
        palette, y = self.palette(), self.height() / 2 + 2
        with QPainter(self) as painter:
            painter.fillRect(0, 0, self.width(), 1, palette.color(QPalette.ColorRole.Mid))
            ink = palette.color(QPalette.ColorRole.Highlight if self.hasFocus() else QPalette.ColorRole.WindowText)
            heading = QFont(font(bold=True))
            heading.setUnderline(self.hasFocus())
            painter.setFont(heading)
            painter.setPen(QPen(ink, 1.5))
            painter.drawText(QPointF(17, y + 4), self.text())
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            arrow = ((3, -2), (7, 2), (11, -2)) if self.isChecked() else ((5, -4), (9, 0), (5, 4))
            painter.drawPolyline([QPointF(across, y + down) for across, down in arrow])


class Section(QWidget):
    def __init__(self, title: str, build: Callable[[], QWidget]) -> None:
        super().__init__()
        self._build = build
        self._body: QWidget | None = None
        self.header = _Header()
        self.header.setText(title)
        self.header.setAccessibleName(title)
        self.header.setCheckable(True)
        self.header.setFixedHeight(24)
        self.header.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.header.toggled.connect(self._fold)
        self._layout = column(self.header, spacing=1)
        self.setLayout(self._layout)

    def _fold(self, unfolded: bool) -> None:
        if self._body is None:
            self._body = self._build()
            self._layout.addWidget(self._body)
        self._body.setVisible(unfolded)
