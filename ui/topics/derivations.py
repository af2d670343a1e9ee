"""A chain's factors in a row, and under them the sentence of the one that is pointed at or selected."""

from collections.abc import Callable

from PySide6.QtCore import QEvent, QObject
from PySide6.QtGui import QResizeEvent

from frustumviz.document.pipeline import Pipeline
from frustumviz.drawing.cards import Card
from frustumviz.topics.derivations import cards
from frustumviz.topics.derivations.chain import Chain
from frustumviz.topics.derivations.recipes import chain_of

from ..overrides import contained, contained_giving
from ..store import Store
from ..widgets.card_view import CardFlow, CardView
from ..widgets.live import Live
from ..widgets.parts import column
from ..widgets.prose import Prose


class Factors(Live):
    """Of the chosen chain, unless `key` names another."""

    def __init__(
        self, store: Store, key: str = "", cards_of: Callable[[Pipeline, Chain], list[Card]] = cards.chosen_cards
    ) -> None:
        super().__init__(store)
        self._key, self._cards_of = key, cards_of
        self._flow, self.sentence = CardFlow(store, self._select), Prose(store)
        self._sentences: list[str] = []
        self._pointed: QObject | None = None
        self.setLayout(column((self._flow, 1), self.sentence, spacing=2))

    @property
    def views(self) -> list[CardView]:
        return self._flow.views

    def _chain_key(self) -> str:
        return self._key or self.store.document.derivation.chain

    def _select(self, index: int) -> None:
        self.store.attempt(lambda: cards.with_factor_toggled(self.store.pipeline, self._chain_key(), index), "Select")

    @contained_giving(False)
    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() in (QEvent.Type.Enter, QEvent.Type.FocusIn, QEvent.Type.Leave, QEvent.Type.FocusOut):
            self._pointed = watched if event.type() in (QEvent.Type.Enter, QEvent.Type.FocusIn) else None
            self._explain()
        return False

    def _explain(self) -> None:
        """The last sentence is the product's."""
        shown = list(zip(self.views, self._sentences, strict=False))
        pointed = [words for view, words in shown if view is self._pointed]
        selected = [words for view, words in shown if view.card is not None and view.card.active]
        self.sentence.setText(next(iter(pointed + selected + self._sentences[-1:]), ""))

    @contained
    def resizeEvent(self, event: QResizeEvent) -> None:
        self.sentence.set_size(max(13, min(17, self.width() // 90)))

    def refresh(self) -> None:
        pipeline, known = self.store.pipeline, len(self.views)
        chain = chain_of(pipeline, self._chain_key())
        self._sentences = cards.sentences(chain)
        self._flow.show_cards([] if chain.misfit else self._cards_of(pipeline, chain))
        for view in self.views[known:]:
            view.installEventFilter(self)
        # The cards must not move under the pointer.
        self.sentence.keep_room_for(self._sentences)
        self._explain()
