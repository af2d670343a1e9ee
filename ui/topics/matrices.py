"""The Matrices tab: W, P, V, M and their products, each cell with its formula."""

from functools import partial
from typing import Literal

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QFocusEvent, QGuiApplication, QHideEvent, QKeyEvent
from PySide6.QtWidgets import QLineEdit

from frustumviz.controls.kinds import Number
from frustumviz.drawing.cards import Card, as_text
from frustumviz.drawing.markup import escaped
from frustumviz.drawing.style import faded
from frustumviz.errors import InputError
from frustumviz.panes.matrices import MATRICES, body_card, layout_note, matrix_card, matrix_order
from frustumviz.text import parse_number
from frustumviz.topics.matrices.formulas import FORMULAS, cells_moved_by

from ..overrides import contained
from ..painting.cards import Place
from ..painting.primitives import TEXT_PX
from ..store import Store
from ..widgets.card_view import CardFlow, CardView
from ..widgets.live import Live
from ..widgets.parts import button, column, holding, row, sentence, tool
from ..widgets.prose import Prose
from .matrix_marks import ChangeTint, Key
from .row_vectors import RowVectors

_EDITABLE: tuple[Literal["projection", "view"], ...] = ("projection", "view")
_INVITATION = "Point at a cell for its formula. Double-click one of $P$ or $V$ to type a number."
# The least room for the words, at the cards' scale.
_WORDS_SIZE = (450.0, 92.0)
_SMALLEST_PX, _LARGEST_PX = 9, 16


class _CellEditor(QLineEdit):
    # Unlike `editingFinished`, it comes even when nothing was typed.
    ended = Signal()

    @contained
    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self.setModified(False)
        if event.key() in (Qt.Key.Key_Escape, Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.ended.emit()
        else:
            super().keyPressEvent(event)

    @contained
    def focusOutEvent(self, event: QFocusEvent) -> None:
        super().focusOutEvent(event)
        if event.reason() != Qt.FocusReason.PopupFocusReason:
            self.ended.emit()


class MatricesPanel(Live):
    def __init__(self, store: Store) -> None:
        super().__init__(store)
        self.views = {name: self._view(name) for name in MATRICES}
        self.body = CardView(store, "The view into the camera's body frame", interactive=False)
        # Few conventions show it, and without a parent it would outlive the window.
        self.body.setParent(self)
        self.body.hide()
        self.by_rows, self._key = RowVectors(store), Key(store)
        self.formula, self._note = Prose(store), Prose(store, role="muted")
        tip = "Diagnose says what they are, and can make them a camera or discard them"
        self.review = button("Review your numbers", tip, partial(store.set_view, topic="paste"), "primary")
        self.editor: _CellEditor | None = None
        self._switches = row(self.by_rows, self.review, None)
        self._words = holding(column(self._switches, self._note, self.formula, self._key, None, spacing=2, margin=3))
        self._flow = CardFlow(store)
        self._flow.end_with(self._words, _WORDS_SIZE)
        self._flow.arranged.connect(self._fit_words)
        self.setLayout(column(self._flow))
        self._order: list[str] = []
        self._cards: dict[str, Card] = {}
        self.changes = ChangeTint(self, self._show_cards)
        self._lit: tuple[object, dict[str, list[Place]]] = (None, {})

    def _view(self, name: str) -> CardView:
        title = f"{MATRICES[name].letters}, {MATRICES[name].title}"
        view = CardView(self.store, title)
        view.pointed.connect(self._explain)
        view.opened.connect(partial(self._edit, name))
        copy = tool("Copy", f"Copy {title}, as shown, to ten digits", partial(self._copy, name), "quiet")
        copy.setAccessibleName(f"Copy {title}")
        view.setLayout(column(copy, None))
        copy.setFixedHeight(19)
        if (layout := view.layout()) is not None:
            layout.setAlignment(copy, Qt.AlignmentFlag.AlignRight)
        view.reserved = 44
        return view

    def _copy(self, name: str) -> None:
        pipeline = self.store.pipeline
        matrix = MATRICES[name].matrix(pipeline)
        QGuiApplication.clipboard().setText(as_text(matrix.T if pipeline.row_vectors else matrix))
        vectors = "row" if pipeline.row_vectors else "column"
        self.store.said.emit(f"Copied {MATRICES[name].letters}, row by row, for {vectors} vectors", False)

    def _flipped(self, place: Place) -> Place:
        """From a place on screen to its place for column vectors, and back."""
        return (place[1], place[0]) if self.store.pipeline.row_vectors else place

    def _edit(self, name: str) -> None:
        view, slot = self.views[name], next((each for each in _EDITABLE if each == name), None)
        if slot is None or view.place is None or view.card is None or self.editor is not None:
            return
        place = self._flipped(view.place)
        editor = self.editor = _CellEditor(f"{MATRICES[name].matrix(self.store.pipeline)[place] + 0.0:.7g}", view)
        editor.setAccessibleName("Matrix cell")
        editor.setGeometry(view.cell_box(*view.place).adjusted(-4, -4, 4, 4).toRect())
        editor.ended.connect(partial(self._typed, view, slot, place))
        editor.selectAll()
        editor.show()
        editor.setFocus()

    def _typed(self, view: CardView, slot: Literal["projection", "view"], place: Place) -> None:
        from frustumviz.decode.applying import with_cell

        if (editor := self.editor) is None:
            return
        try:
            if editor.isModified():
                self.store.edit(
                    with_cell(self.store.pipeline, slot, *place, parse_number(editor.text())), "Matrix cell"
                )
        except InputError as error:
            self._say(escaped(sentence(str(error))), "error")
            if editor.hasFocus():
                return
        self.editor = None
        if editor.hasFocus():
            view.place = self._flipped(place)
            view.setFocus()
        editor.deleteLater()

    def _say(self, words: str, role: str) -> None:
        """The notes make way for a formula, or for an error."""
        if words == self.formula.text():
            return
        self.formula.setText(words)
        self.formula.set_role(role)
        for each in (self._note, self._key):
            each.setVisible(role == "muted")
        self._fit_words()

    def _fit_words(self) -> None:
        """They grow with the cards, as far as their corner holds them."""
        width, height = self._words.width() - 6, self._words.height() - self._switches.sizeHint().height() - 8
        for px in range(min(_LARGEST_PX, round(TEXT_PX * self._flow.scale)), _SMALLEST_PX - 1, -1):
            for each in (self._note, self.formula):
                each.set_size(px)
            self._key.set_scale(px / TEXT_PX)
            notes = 0 if self._note.isHidden() else self._note.heightForWidth(width) + self._key.height() + 4
            if notes + self.formula.heightForWidth(width) <= height:
                break

    def _explain(self) -> None:
        pipeline = self.store.pipeline
        name, view = next(((name, view) for name, view in self.views.items() if view.place is not None), ("", None))
        if view is None or view.place is None:
            self._say(_INVITATION, "muted")
            return
        place = self._flipped(view.place)
        formula = FORMULAS[name](pipeline, *place)
        self._say(f"{formula.meaning}: {formula.worked(float(MATRICES[name].matrix(pipeline)[place]))}", "")

    def _find_lit_places(self) -> None:
        """The cells that the control under the pointer moves. They are worked out once for a whole drag."""
        store = self.store
        key = (
            store.hovered,
            store.document.convention,
            store.document.projection.kind,
            store.look.rough or store.revision,
        )
        if key != self._lit[0]:
            masks = cells_moved_by(store.hovered, store.pipeline) if isinstance(store.hovered, Number) else {}
            self._lit = (
                key,
                {
                    name: list(zip(*(axis.tolist() for axis in mask.nonzero()), strict=True))
                    for name, mask in masks.items()
                },
            )

    def _show_cards(self) -> None:
        style, part, lit = self.store.look.style, self.store.look.highlight, self._lit[1]
        ink = faded(style.role(part) if part in ("near", "far") else style.accent, 0.24)
        for name, card in self._cards.items():
            tints = self.changes.tints(name, style) | {self._flipped(place): ink for place in lit.get(name, ())}
            self.views[name].show_card(card, tints)

    @contained
    def hideEvent(self, event: QHideEvent) -> None:
        self.changes.forget()

    def refresh(self) -> None:
        pipeline = self.store.pipeline
        if (order := matrix_order(pipeline)) != self._order:
            self._order = order
            self.changes.forget()
        self._cards = {name: matrix_card(pipeline, name) for name in order}
        self.changes.follow(self._cards)
        self._find_lit_places()
        self._show_cards()
        views = [self.views[name] for name in order]
        if (body := body_card(pipeline)) is None:
            self.body.hide()
        else:
            self.body.show_card(body, None)
            # After the four factors, since it is not one of them.
            views.insert(4, self.body)
        self._flow.show_views(views)
        self.review.setVisible(pipeline.document.overridden)
        self._note.setText(layout_note(pipeline))
        self._explain()
