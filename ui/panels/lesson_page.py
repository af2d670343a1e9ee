"""One step's words, with its controls or its choices inside them."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QAbstractButton, QSizePolicy, QWidget

from frustumviz.drawing.markup import escaped, plain_text
from frustumviz.drawing.style import faded
from frustumviz.lessons.progress import Attempt
from frustumviz.topics import parts

from ..overrides import contained, contained_giving
from ..painting.primitives import TEXT_PX, colour
from ..store import Store
from ..widgets.form import Form
from ..widgets.parts import column, row, sentence
from ..widgets.prose import Prose

# Any larger, and a slider would have little room left beside its caption and its field.
_COLUMN_PER_SCALE = 285


class Choice(QAbstractButton):
    """An answer, whose words wrap and may hold formulas."""

    def __init__(self, store: Store, text: str, px: float) -> None:
        super().__init__()
        self._store, self._role = store, ""
        self.words, self._sign = Prose(store, text, px=px), Prose(store, px=px)
        self._sign.setFixedWidth(round(1.2 * px))
        layout = row((self.words, 1), self._sign)
        layout.setContentsMargins(12, round(px / 3), 6, round(px / 3))
        self.setLayout(layout)
        # A button is otherwise never narrower than its words on one line, and pushes the page out of the panel.
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Preferred)
        self.setAccessibleName(plain_text(text))
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.setAttribute(Qt.WidgetAttribute.WA_Hover)

    def judge(self, right: bool | None) -> None:
        role, sign = {None: ("", ""), True: ("y", "✓"), False: ("error", "✗")}[right]
        if role != self._role:
            self._role = role
            self._sign.setText(sign)
            self._sign.set_role(role)
            self.update()

    @contained
    def paintEvent(self, event: QPaintEvent) -> None:
        style = self._store.look.style
        pointed = self.underMouse() or self.hasFocus()
        edge = style.role(self._role) if self._role else style.accent if pointed else style.border
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(QPen(colour(edge), 1.0, Qt.PenStyle.DashLine if self.hasFocus() else Qt.PenStyle.SolidLine))
            painter.setBrush(colour(faded(edge, 0.1) if self._role else style.pane))
            painter.drawRoundedRect(QRectF(self.rect()).adjusted(0.5, 0.5, -0.5, -0.5), 6, 6)


class Page(QWidget):
    def __init__(
        self, store: Store, attempt: Attempt, answer: Callable[[int], None], *, markup: bool, px: float, width: int
    ) -> None:
        super().__init__()
        self._attempt, self._markup, step = attempt, markup, attempt.step
        self.text = Prose(store, self._set(step.text), px=px)
        self.choices = [Choice(store, self._set(choice), px) for choice in step.choices]
        for index, each in enumerate(self.choices):
            each.clicked.connect(partial(lambda place, _=False: answer(place), index))
        self.verdict, self.reason = Prose(store, px=px), Prose(store, px=px)
        inside = attempt.layout.inside
        scale = min(px / TEXT_PX, width / _COLUMN_PER_SCALE)

        def form_of(held: list[parts.Part]) -> Form:
            form = Form(store, parts.Column(held, 10), scale=scale, altered=attempt.layout.controls)
            form.setParent(self)
            form.setVisible(bool(held))
            form.refresh()
            return form

        self.form = form_of([part for part in inside if part in attempt.given])
        # It comes last, so that the choices stay under the pointer.
        revealed = form_of([part for part in inside if part not in attempt.given])
        self.refusal = Prose(
            store, escaped("".join(sentence(f"Not set: {why}") for why in attempt.refusals[:1])), "error"
        )
        self.refusal.setParent(self)
        self.refusal.setVisible(bool(attempt.refusals))
        asked = [column(*self.choices, spacing=5)] if self.choices else []
        outcome = column(self.verdict, self.reason, spacing=4)
        self.setLayout(
            column(self.refusal, self.text, self.form, *asked, outcome, revealed, None, spacing=round(0.8 * px))
        )
        self._tallest(width)

    def _set(self, text: str) -> str:
        return text if self._markup else escaped(text)

    def _tallest(self, width: int) -> None:
        """Show the most that will ever be said here, so that the page can be measured."""
        step = self._attempt.step

        def height(text: str) -> int:
            self.reason.setText(text)
            return self.reason.heightForWidth(width)

        self.reason.setText(max(map(self._set, (step.afterwards, *step.replies)), key=height))
        self.verdict.setText("✓")

    def wanted_height(self, width: int) -> int:
        return super().heightForWidth(width)

    @contained_giving(-1)
    def heightForWidth(self, width: int) -> int:
        """Cards can shrink, which is better than scrolling."""
        layout = self.layout()
        return -1 if layout is None else layout.minimumHeightForWidth(width)

    def _outcome(self) -> tuple[str, str, str]:
        """The verdict, its colour and the reason."""
        attempt, step = self._attempt, self._attempt.step
        if not attempt.concluded:
            if not attempt.wrong:
                return "", "", ""
            return "✗ Not quite", "error", step.replies[attempt.wrong[-1]] if step.replies else "Try another."
        if step.choices:
            return "✓ Right" if attempt.solved else "The answer is ticked", "y", step.afterwards
        if not attempt.met:
            # The conclusion is not true of the screen just now.
            return "Once you have done that:" if step.afterwards else "", "muted", step.afterwards
        return "✓ Done" if step.goals else "", "y", step.afterwards

    def refresh(self) -> None:
        attempt = self._attempt
        verdict, role, reason = self._outcome()
        self.verdict.setText(verdict and f"**{verdict}**")
        self.verdict.set_role(role)
        self.reason.setText(self._set(reason))
        self.reason.set_role("muted" if role == "muted" else "")
        for index, each in enumerate(self.choices):
            right = attempt.concluded and index == attempt.step.answer
            each.judge(True if right else False if index in attempt.wrong else None)
