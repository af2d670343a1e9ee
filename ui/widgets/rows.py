"""One row of a form for each kind of control."""

import math
import re
from collections.abc import Mapping
from contextlib import suppress
from typing import Any
from weakref import ref

from PySide6.QtCore import QEvent, QRectF, Qt
from PySide6.QtGui import (
    QEnterEvent,
    QGuiApplication,
    QKeyEvent,
    QKeySequence,
    QPainter,
    QPaintEvent,
    QPen,
    QWheelEvent,
)
from PySide6.QtWidgets import QCheckBox, QComboBox, QLabel, QLayout, QLineEdit, QSizePolicy, QWidget

from frustumviz.controls.kinds import Choice, Control, Number, Switch, needs_camera
from frustumviz.controls.table import defaults_for, span_of
from frustumviz.document.pipeline import Pipeline
from frustumviz.drawing.style import faded
from frustumviz.errors import InputError
from frustumviz.text import one_line, parse_number, short

from ..overrides import contained, contained_giving
from ..painting.primitives import colour, text_width
from ..store import Store
from .parts import column, label, row, sentence, set_tip, tool
from .slider import Slider

_CLICKER_KEYS = (Qt.Key.Key_Space, Qt.Key.Key_Left, Qt.Key.Key_Right, Qt.Key.Key_Up, Qt.Key.Key_Down, Qt.Key.Key_B)
_NUMBER = re.compile(r"[\d.]+")


class Row(QWidget):
    def __init__(self, store: Store, control: Control[Any], inner: QLayout) -> None:
        super().__init__()
        self.store, self.control = store, control
        self.setObjectName(control.key)
        self._layout = column(inner, spacing=1)
        self.setLayout(self._layout)
        self._message: QLabel | None = None
        self._seen: object = None
        self._reason: str | None = ""
        self._spotlit = False

    @property
    def refusal(self) -> str:
        return "" if self._message is None else self._message.text()

    def refuse(self, reason: str) -> None:
        """Say under the row why an entry was not taken. An empty reason clears it."""
        if reason and self._message is None:
            self._message = label(role="error", wrap=True)
            self._layout.addWidget(self._message)
        if self._message is not None:
            self._message.setText(reason and sentence(reason))
            self._message.setVisible(bool(reason))

    def submit(self, value: object, *, moving: bool = False) -> None:
        try:
            self.store.set(self.control, value, moving=moving)
        except InputError as error:
            self.refuse(str(error))
        else:
            self.refuse("")

    def refresh(self) -> None:
        pipeline, control = self.store.pipeline, self.control
        if not control.shown(pipeline):
            self.hide()
            return
        self.show()
        if (reason := control.why_not(pipeline)) != self._reason:
            self._reason = reason
            self.setEnabled(reason is None)
            set_tip(self, reason or control.tip)
        if self._spotlit != (self.store.spotlit == control.key):
            self._spotlit = not self._spotlit
            # The ring goes around the field, not under it.
            self._layout.setContentsMargins(*[4 * self._spotlit] * 4)
            self.update()
        try:
            # A camera that a pasted matrix has set aside must not be taken for that matrix.
            value = None if reason is not None and reason == needs_camera(pipeline) else control.value(pipeline)
        except InputError:
            value = None
        changed, self._seen = value != self._seen, value
        if changed:
            self.refuse("")
        self.display(value, changed=changed)

    def display(self, value: Any, *, changed: bool) -> None:
        """None is a value that this camera does not have."""
        raise NotImplementedError

    @contained
    def enterEvent(self, event: QEnterEvent) -> None:
        self.store.hover(self.control, self.control.part)

    @contained
    def leaveEvent(self, event: QEvent) -> None:
        self.store.hover(None, None)

    @contained
    def paintEvent(self, event: QPaintEvent) -> None:
        if self._spotlit:
            accent = self.store.look.style.accent
            with QPainter(self) as painter:
                painter.setRenderHint(QPainter.RenderHint.Antialiasing)
                painter.setPen(QPen(colour(accent), 1.5))
                painter.setBrush(colour(faded(accent, 0.15)))
                painter.drawRoundedRect(QRectF(self.rect()).adjusted(1, 1, -1, -1), 4, 4)


def _caption(control: Control[Any], width: int) -> QLabel:
    caption = label(control.label)
    caption.setIndent(2)
    caption.setFixedWidth(width)
    return caption


class _Field(QLineEdit):
    """A number, with its unit after it."""

    def __init__(self, store: Store, unit: str, scale: float) -> None:
        super().__init__()
        self._store, self._unit, self._scale = store, unit, scale
        self.setAlignment(Qt.AlignmentFlag.AlignRight)
        self.setTextMargins(-2, 0, math.ceil(scale * text_width(unit)), 0)
        self.setFixedWidth(round(76 * scale))

    @contained
    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        with QPainter(self) as painter:
            painter.setPen(colour(self._store.look.style.muted))
            where = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
            painter.drawText(self.rect().adjusted(0, 0, -4, 0), where, self._unit)

    @contained_giving(False)
    def event(self, event: QEvent) -> bool:
        """Undo belongs to the document unless something is half typed, and a matrix is for the window to paste."""
        if event.type() == QEvent.Type.ShortcutOverride and isinstance(event, QKeyEvent):
            keys = QKeySequence.StandardKey
            if (event.matches(keys.Undo) or event.matches(keys.Redo)) and not self.isModified():
                return False
            # Nor may a clicker type over a number.
            if self._store.presenting and not self.isModified() and event.key() in _CLICKER_KEYS:
                return False
            # On Linux, Qt would take Export's shortcut for "end of line".
            if event.key() == Qt.Key.Key_E and event.modifiers() & Qt.KeyboardModifier.ControlModifier:
                return False
            if event.matches(keys.Paste) and len(_NUMBER.findall(QGuiApplication.clipboard().text()[:10_000])) >= 9:
                return False
        return super().event(event)

    def written(self, value: float) -> str:
        """With as many digits as there is room for."""
        room = self.width() / self._scale - 12 - text_width(self._unit)
        return next(
            (text for digits in (5, 4, 3, 2) if text_width(text := short(value, digits)) <= room), short(value, 1)
        )


class NumberRow(Row):
    def __init__(self, store: Store, number: Number, caption_width: int, scale: float) -> None:
        self.slider, self.field = Slider(store, number.colour), _Field(store, number.unit, scale)
        self.slider.set_scale(scale)
        self.reset = tool("↺", f"Reset {number.label}", self._reset, "quiet")
        self.reset.setFixedSize(round(17 * scale), round(20 * scale))
        policy = self.reset.sizePolicy()
        policy.setRetainSizeWhenHidden(True)
        self.reset.setSizePolicy(policy)
        super().__init__(
            store, number, row(_caption(number, caption_width), self.slider, self.field, self.reset, spacing=1)
        )
        if number.band_words:
            self._layout.addWidget(key := label(number.band_words, "muted"))
            key.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self._number = number
        self._span, self._text = (0.0, 1.0), "–"
        self._defaults: ref[Pipeline] | None = None
        for part in (self.slider, self.field):
            part.setAccessibleName(number.label)
            part.setAccessibleDescription(number.tip)
        self.slider.valueChanged.connect(self._slid)
        self.field.editingFinished.connect(self._typed)

    def _untouched(self) -> Pipeline:
        """In a lesson, a reset goes back to the start of the step."""
        return self.store.step_start or defaults_for(self.store.pipeline)

    def _default(self) -> float | None:
        with suppress(InputError):
            return self._number.value(self._untouched())
        return None

    def _reset(self) -> None:
        self.submit(self._default())

    def _slid(self) -> None:
        # If the value is refused, the next refresh puts the knob back.
        self._defaults = None
        value = self._number.value_at(self.slider.share, self._span)
        self.submit(self._number.limited(self.store.pipeline, value), moving=True)

    def _typed(self) -> None:
        if not self.field.isModified():
            return
        self.field.setModified(False)
        try:
            self.submit(parse_number(self.field.text(), allow_infinity=self._number.allow_infinity))
        except InputError as error:
            self.refuse(str(error))

    @contained
    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape and (self.refusal or self.field.isModified()):
            self.field.setModified(False)
            self.refuse("")
            self.refresh()
        else:
            event.ignore()

    def refuse(self, reason: str) -> None:
        if bool(reason) != bool(self.refusal):
            self.field.setProperty("refused", bool(reason))
            self.field.style().polish(self.field)
        super().refuse(reason)

    def display(self, value: float | None, *, changed: bool) -> None:
        number, defaults = self._number, self._untouched()
        span = span_of(number, self.store.pipeline)
        if changed:
            self._text = "–" if value is None else self.field.written(number.as_shown(value, span))
        if self._text != self.field.text() and (changed or not (self.field.isModified() or self.refusal)):
            self.field.setText(self._text)
        if not changed and (span, ref(defaults)) == (self._span, self._defaults):
            return
        self._span, self._defaults, default = span, ref(defaults), self._default()
        self.reset.setVisible(
            value is not None
            and default is not None
            and number.as_shown(value - default, span) != 0
            and not math.isclose(value, default, abs_tol=1e-12)
        )
        if value is None:
            return
        if number.band is not None:
            self.slider.band = (number.share_of(number.band[0], span), number.share_of(number.band[1], span))
        # A knob that already means this value stays under the hand.
        if span[0] < span[1] and number.value_at(self.slider.share, span) != value:
            self.slider.show_share(number.share_of(value, span))


class SwitchRow(Row):
    def __init__(self, store: Store, switch: Switch) -> None:
        self.box = QCheckBox(switch.label)
        self.box.setAccessibleName(switch.label)
        self.box.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        super().__init__(store, switch, row(self.box, None, spacing=0))
        self.box.clicked.connect(self._clicked)

    def _clicked(self, checked: bool) -> None:
        self.submit(checked)
        self.refresh()

    def display(self, value: bool | None, *, changed: bool) -> None:
        self.box.setChecked(bool(value))


class Combo(QComboBox):
    """It leaves the wheel to the panel until it has the focus."""

    def __init__(self, name: str) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setMaxVisibleItems(16)
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)

    @contained
    def wheelEvent(self, event: QWheelEvent) -> None:
        if self.hasFocus():
            super().wheelEvent(event)
        else:
            event.ignore()


class ChoiceRow(Row):
    def __init__(self, store: Store, choice: Choice, caption_width: int) -> None:
        self.combo = Combo(choice.label)
        super().__init__(store, choice, row(_caption(choice, caption_width), self.combo, spacing=1))
        self._choice = choice
        self._values: list[Any] = []
        self._listed: Mapping[Any, str] = {}
        self.combo.activated.connect(self._picked)

    def _picked(self, index: int) -> None:
        if self._values[index] != self._seen:
            self.submit(self._values[index])
        self.refresh()

    def _list(self, options: Mapping[Any, str]) -> None:
        # A file's cameras may be 100,000, so theirs is always the same mapping.
        if options is not self._listed and list(options.items()) != list(self._listed.items()):
            self._values = list(options)
            self.combo.clear()
            self.combo.addItems(list(options.values()))
        self._listed = options

    def display(self, value: Any, *, changed: bool) -> None:
        # A list that nobody can open during a drag waits for its end.
        if changed or not self.store.look.rough:
            self._list(self._choice.options(self.store.pipeline))
        index = self.combo.currentIndex()
        if index < 0 or self._values[index] != value:
            self.combo.setPlaceholderText(one_line(str(value or "–")))
            self.combo.setCurrentIndex(self._values.index(value) if value in self._values else -1)


def row_for(store: Store, control: Control[Any], caption_width: int, scale: float) -> Row:
    if isinstance(control, Number):
        return NumberRow(store, control, caption_width, scale)
    if isinstance(control, Choice):
        return ChoiceRow(store, control, caption_width)
    assert isinstance(control, Switch)
    return SwitchRow(store, control)
