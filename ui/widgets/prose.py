"""Wrapped text with `$formulas$` and `**bold**` in it."""

import math
from collections.abc import Sequence

from PySide6.QtCore import QSize
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from frustumviz.drawing.markup import plain_text

from ..overrides import contained, contained_giving
from ..painting.boxes import paint_box
from ..painting.paragraphs import Paragraph, paragraph
from ..painting.primitives import TEXT_PX
from ..store import Store

# A term that has to shrink further than this is as good as cut.
_LEGIBLE = 0.7
_USUAL_WIDTH, _LEAST_WIDTH = 360, 60


class Prose(QWidget):
    """`role` is the name of a colour in `Style`, or "strong"."""

    def __init__(self, store: Store, text: str = "", role: str = "", px: float = TEXT_PX) -> None:
        super().__init__()
        self._store, self._text, self._role, self._scale = store, "", role, px / TEXT_PX
        self._others: Sequence[str] = ()
        policy = QSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Preferred)
        policy.setHeightForWidth(True)
        self.setSizePolicy(policy)
        self.setText(text)

    def text(self) -> str:
        return self._text

    def setText(self, text: str) -> None:
        if text != self._text:
            self._change(text, self._others)
            self.setAccessibleName(plain_text(text))
            self.update()

    def keep_room_for(self, texts: Sequence[str]) -> None:
        """It is then as tall as the tallest of these, so that nothing moves when it shows another."""
        if texts != self._others:
            self._change(self._text, texts)

    def _change(self, text: str, others: Sequence[str]) -> None:
        before = self.heightForWidth(self.width()) if self.isVisible() else None
        self._text, self._others = text, others
        # During a drag only the numbers change, and the window need not be laid out again.
        if before is None or before != self.heightForWidth(self.width()):
            self.updateGeometry()

    def set_role(self, role: str) -> None:
        if role != self._role:
            self._role = role
            self.updateGeometry()
            self.update()

    def set_size(self, px: float) -> None:
        if px / TEXT_PX != self._scale:
            self._scale = px / TEXT_PX
            self.updateGeometry()
            self.update()

    def _paragraph(self, text: str, width: float) -> Paragraph:
        return paragraph(text, width / self._scale, bold=self._role == "strong", display=True)

    def is_cut(self) -> bool:
        """Whether some of the text lies outside the widget, or has shrunk too far to be read."""
        return (
            self.heightForWidth(self.width()) > self.height()
            or self._paragraph(self._text, self.width()).shrunk < _LEGIBLE
        )

    @contained_giving(-1)
    def heightForWidth(self, width: int) -> int:
        heights = (self._paragraph(text, width).box.height for text in (self._text, *self._others) if text)
        return math.ceil(max(heights, default=0) * self._scale)

    @contained_giving(QSize())
    def sizeHint(self) -> QSize:
        width = math.ceil(min(self._paragraph(self._text, math.inf).box.width, _USUAL_WIDTH) * self._scale) + 1
        return QSize(width, self.heightForWidth(width))

    @contained_giving(QSize())
    def minimumSizeHint(self) -> QSize:
        return QSize(_LEAST_WIDTH, math.ceil(paragraph("").box.height * self._scale) * bool(self._text))

    @contained
    def paintEvent(self, event: QPaintEvent) -> None:
        style = self._store.look.style
        ink = style.text if self._role in ("", "strong") else style.role(self._role)
        with QPainter(self) as painter:
            painter.scale(self._scale, self._scale)
            paint_box(painter, self._paragraph(self._text, self.width()).box, 0, 0, ink, style)
